import type { IncomingMessage } from 'node:http'
import { isIP } from 'node:net'
import { pageHeaders } from '../../pages/pageHeaders.ts'
import { AdminError } from './AdminError.ts'

/** On every answer, errors too. None allows another origin to read it. */
export const adminHeaders = {
  ...pageHeaders,
  'Cross-Origin-Resource-Policy': 'same-origin',
}

/** @throws If it is not an http or https origin. */
export function parseAdminOrigin(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined
  if (!url || !/^https?:$/.test(url.protocol) || url.href !== `${url.origin}/`) {
    throw new Error("The admin page's origin must have a scheme and no path, such as https://paymaster.example.")
  }
  return url
}

/**
 * The origin at which the browser has the page.
 * @throws For a name that the operator did not give: a stranger's name can be made to resolve to this machine.
 */
export function ownOrigin({ headers: { host = '' } }: IncomingMessage, named: readonly URL[]): string {
  const given = named.find((url) => url.host === host.toLowerCase())
  if (given) return given.origin
  const [, name = ''] = /^(\[[\da-f:.]+\]|[\w.-]+)(:\d{1,5})?$/i.exec(host) ?? []
  if (name.toLowerCase() === 'localhost' || isIP(name.replace(/^\[|\]$/g, ''))) return `http://${host.toLowerCase()}`
  throw new AdminError(421, 'The admin page is not served under this name. Start the service with --admin-origin.')
}

/** A script may send no `Origin`; a browser always does with a POST. */
export function requireOwnPage({ headers }: IncomingMessage, origin: string): void {
  if ((headers.origin ?? origin) !== origin) throw new AdminError(403, 'The admin API answers its own page only.')
  if (!/^application\/json\s*(;|$)/i.test(headers['content-type'] ?? '')) {
    throw new AdminError(415, 'The Content-Type must be application/json.')
  }
}
