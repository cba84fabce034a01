import { unescape as decodePercents } from 'node:querystring'
import { plainText } from '../../sdk/chain/plainText.ts'

/** Shorter parts, such as `v3` or `rpc`, are no secrets, and hiding them would garble words. */
const shortestSecret = 6
const longestLine = 1000

/** Text that quotes the servers at `urls`, whose words could repeat an API key, steer a terminal or fill a log. */
export function safeLine(text: string, ...urls: string[]): string {
  const secrets = urls.flatMap(secretsOf).sort((a, b) => b.length - a.length)
  // Hidden before it is cut, or half a key would show.
  const hidden = secrets.reduce((rest, secret) => rest.replaceAll(secret, '…'), text)
  return plainText(hidden, longestLine)
}

function secretsOf(url: string): string[] {
  const { pathname, search } = new URL(url)
  return `${pathname}${search}`
    .split(/[/?&=]/)
    .flatMap((part) => [part, decodePercents(part)])
    .filter((part) => part.length >= shortestSecret)
}
