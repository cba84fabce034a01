import type { IncomingMessage } from 'node:http'
import { isIP } from 'node:net'
import type { Credentials } from '../projects/findAccess.ts'

/** What the HTTP request says of who is asking. */
export interface Caller extends Credentials {
  /** What its requests are counted under. */
  client: string
  origin?: string
}

/** @param proxies How many reverse proxies stand before the service, each adding to X-Forwarded-For. */
export function callerOf({ url = '', headers, socket }: IncomingMessage, proxies: number): Caller {
  const query = new URLSearchParams(url.includes('?') ? url.slice(url.indexOf('?')) : '')
  // Entries further left are the client's own words.
  const forwarded = proxies > 0 ? `${headers['x-forwarded-for']}`.split(',').at(-proxies)?.trim() : undefined
  return {
    apiKey: (headers['x-api-key'] as string | undefined) || query.get('apikey') || undefined,
    policyId: query.get('policyId') || undefined,
    client: networkOf(forwarded && isIP(forwarded) ? forwarded : (socket.remoteAddress ?? '')),
    origin: headers.origin,
  }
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
