import type { IncomingMessage } from 'node:http'
import { clientOf } from '../../rpc/clientOf.ts'
import type { Credentials } from '../projects/findAccess.ts'

/** What the HTTP request says of who is asking. */
export interface Caller extends Credentials {
  /** What its requests are counted under. */
  client: string
  origin?: string
}

export function callerOf(request: IncomingMessage, proxies: number): Caller {
  const { url = '', headers } = request
  const query = new URLSearchParams(url.includes('?') ? url.slice(url.indexOf('?')) : '')
  return {
    apiKey: (headers['x-api-key'] as string | undefined) || query.get('apikey') || undefined,
    policyId: query.get('policyId') || undefined,
    client: clientOf(request, proxies),
    origin: headers.origin,
  }
}
