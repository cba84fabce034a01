import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http'
import * as v from 'valibot'
import { RpcError, TransportError } from '../../../sdk/chain/index.ts'
import { isPageFile, readPageFile } from '../../pages/pageFiles.ts'
import { clientOf } from '../../rpc/clientOf.ts'
import { ConflictError } from '../projects/records.ts'
import { AdminError } from './AdminError.ts'
import { type AdminContext, runAction } from './actions.ts'
import { passSeconds } from './knownBrowser.ts'
import { settlePassword } from './password.ts'
import { parseInput, readJson } from './readInput.ts'
import { adminHeaders, ownOrigin, parseAdminOrigin, requireOwnPage } from './requestGuards.ts'
import { isLoggedIn, logIn, logOut, sessionSeconds } from './sessions.ts'

export interface AdminOptions extends AdminContext {
  /** Replaces the stored one. With neither, nobody can log in before `drawPassword`. */
  password?: string
  /** Where browsers reach the page, besides localhost and IP addresses: `https://paymaster.example`. */
  origins?: readonly string[]
  /** How many reverse proxies stand before the service. Logins are counted by the address before them. */
  proxies?: number
  /** The folder that holds `paymaster-admin`. The package's own by default. */
  dist?: string
  /** For failures that are ours and not the admin's. */
  log?(line: string): void
}

export interface Admin {
  /** Answers a request for /admin or below. For any other it does nothing, and gives false. */
  handle(request: IncomingMessage, response: ServerResponse): boolean
  /** Gives a new password if there is none yet. Call it when it is sure to be shown: it cannot be read again. */
  drawPassword(): Promise<string | undefined>
}

type Reply = { status?: number; type: string; body: string | Buffer; headers?: OutgoingHttpHeaders }

const [sessionCookie, passCookie] = ['sparekey_admin', 'sparekey_admin_browser']
const loginSchema = v.object({ password: v.string() })
const maxLoginBytes = 8192
/** A policy may list 10,000 addresses. */
const maxActionBytes = 1 << 20

export async function createAdmin(options: AdminOptions): Promise<Admin> {
  const { database, dist, log = console.error } = options
  const origins = (options.origins ?? []).map(parseAdminOrigin)
  if (options.password !== undefined) await settlePassword(database, options.password)

  async function pageFile(name: string): Promise<Reply> {
    if (!isPageFile(name)) throw new AdminError(404, 'There is no such page.')
    const file = await readPageFile('paymaster-admin', name, dist)
    if (!file) throw new AdminError(503, 'The admin page is not built. Run: npm run build -- paymaster-admin')
    return file
  }

  async function answer(request: IncomingMessage, path: string): Promise<Reply> {
    const origin = ownOrigin(request, origins)
    const isApi = path.startsWith('api/')
    if (!(isApi ? ['POST'] : ['GET', 'HEAD']).includes(request.method ?? '')) {
      throw new AdminError(405, `This takes a ${isApi ? 'POST' : 'GET'}.`)
    }
    if (!isApi) return pageFile(path || 'index.html')
    requireOwnPage(request, origin)

    const name = path.slice('api/'.length)
    if (name === 'logIn') {
      const { password } = parseInput(loginSchema, await readJson(request, maxLoginBytes))
      const address = clientOf(request, options.proxies ?? 0)
      const { cookie, token, pass } = await logIn(database, {
        password,
        address,
        pass: readCookie(request, passCookie),
      })
      const cookies = [
        writeCookie(sessionCookie, cookie, sessionSeconds, origin),
        writeCookie(passCookie, pass, passSeconds, origin),
      ]
      return { ...json({ token }), headers: { 'Set-Cookie': cookies } }
    }
    const { 'x-admin-token': token = '', 'x-admin-idle': idle } = request.headers
    const session = { cookie: readCookie(request, sessionCookie), token: `${token}` }
    if (!(await isLoggedIn(database, session, idle === undefined))) throw new AdminError(401, 'Log in to go on.')
    if (name === 'logOut') {
      await logOut(database, session)
      return { ...json(null), headers: { 'Set-Cookie': writeCookie(sessionCookie, '', 0, origin) } }
    }
    return json(await runAction(options, name, await readJson(request, maxActionBytes)))
  }

  function refusal(error: unknown): Reply {
    if (error instanceof ConflictError) return refusal(new AdminError(409, error.message))
    if (error instanceof TransportError || error instanceof RpcError) return refusal(new AdminError(502, error.message))
    if (!(error instanceof AdminError)) {
      log(`An admin request failed: ${(error as Error).message}`)
      return refusal(new AdminError(500, 'The service failed. Its log has the cause.'))
    }
    const { status, message, field, retryAfterSeconds } = error
    const headers: Reply['headers'] = retryAfterSeconds ? { 'Retry-After': retryAfterSeconds } : {}
    return { ...json({ error: message, field }), status, headers }
  }

  return {
    drawPassword: () => settlePassword(database, undefined),
    handle(request, response) {
      const match = /^\/admin(?:\/([^?]*))?(?:\?|$)/.exec(request.url ?? '')
      if (!match) return false
      void answer(request, match[1] ?? '')
        .catch(refusal)
        .then(({ status = 200, type, body, headers }) => {
          // What is left of a refused body is dropped, so that its sender gets to read the answer.
          request.resume()
          response.writeHead(status, { ...adminHeaders, ...headers, 'Content-Type': type }).end(body)
        })
      return true
    },
  }
}

function json(value: unknown): Reply {
  const body = JSON.stringify(value ?? null, (_, item) => (typeof item === 'bigint' ? `${item}` : item))
  return { type: 'application/json', body }
}

function readCookie({ headers: { cookie = '' } }: IncomingMessage, name: string): string {
  return new RegExp(`(?:^|; *)${name}=(\\w+)`).exec(cookie)?.[1] ?? ''
}

function writeCookie(name: string, value: string, seconds: number, origin: string): string {
  const secure = origin.startsWith('https:') ? '; Secure' : ''
  return `${name}=${value}; Path=/admin; Max-Age=${seconds}; HttpOnly; SameSite=Strict${secure}`
}
