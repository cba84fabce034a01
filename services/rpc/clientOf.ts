import type { IncomingMessage } from 'node:http'
import { isIP } from 'node:net'

/**
 * What a request is counted under.
 * @param proxies How many reverse proxies stand before the service, each adding to X-Forwarded-For.
 */
export function clientOf({ headers, socket }: IncomingMessage, proxies: number): string {
  // Entries further left are the client's own words.
  const forwarded = proxies > 0 ? `${headers['x-forwarded-for']}`.split(',').at(-proxies)?.trim() : undefined
  return networkOf(forwarded && isIP(forwarded) ? forwarded : (socket.remoteAddress ?? ''))
}

/** One subscriber has a whole /64 of IPv6 addresses. */
function networkOf(address: string): string {
  if (address.includes('.')) return address.slice(address.lastIndexOf(':') + 1)
  const [head = [], tail = []] = address.split('::').map((half) => half.split(':').filter(Boolean))
  const groups = [...head, ...Array<string>(Math.max(0, 8 - head.length - tail.length)).fill('0'), ...tail]
  return groups
    .slice(0, 4)
    .map((group) => Number.parseInt(group, 16))
    .join(':')
}
