import { timingSafeEqual } from 'node:crypto'
import type { IncomingMessage } from 'node:http'
import { hashSecret } from '../projects/secrets.ts'

export interface ScrapeAccess {
  /** What a scraper sends as `Authorization: Bearer`. Without it, only this machine is served. */
  token?: string
  /** How many reverse proxies stand before the service. */
  proxies?: number
}

/** Whether a request may read the metrics, which tell what the operator spends and is owed. */
export function scrapeGuard({ token, proxies = 0 }: ScrapeAccess): (request: IncomingMessage) => boolean {
  if (token === undefined) return (request) => proxies === 0 && isFromThisMachine(request)
  if (!/^[!-~]{16,256}$/.test(token)) {
    throw new Error('The metrics token must have 16 to 256 ASCII characters, and no spaces.')
  }
  const wanted = Buffer.from(hashSecret(token))
  return ({ headers: { authorization = '' } }) =>
    timingSafeEqual(Buffer.from(hashSecret(/^Bearer (\S+)$/i.exec(authorization)?.[1] ?? '')), wanted)
}

/** A proxy on this machine also connects from loopback, and so does a page whose name was made to resolve here. */
function isFromThisMachine({ socket, headers }: IncomingMessage): boolean {
  return (
    /^(::1$|(::ffff:)?127\.)/.test(socket.remoteAddress ?? '') &&
    /^(localhost|127(\.\d+){3}|\[::1\])(:\d+)?$/i.test(headers.host ?? '') &&
    !(headers['x-forwarded-for'] || headers.forwarded)
  )
}
