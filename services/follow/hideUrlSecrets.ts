import { unescape as decodePercents } from 'node:querystring'

/** Shorter parts, such as `v3` or `rpc`, are no secrets, and hiding them would garble words. */
const shortestSecret = 6

/** `text` without the parts of the URL's path and query: a server that refuses an API key may repeat it. */
export function hideUrlSecrets(text: string, url: string): string {
  const { pathname, search } = new URL(url)
  return `${pathname}${search}`
    .split(/[/?&=]/)
    .flatMap((part) => [part, decodePercents(part)])
    .filter((part) => part.length >= shortestSecret)
    .sort((a, b) => b.length - a.length)
    .reduce((rest, part) => rest.replaceAll(part, '…'), text)
}
