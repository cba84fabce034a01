import type { Database } from '../database/index.ts'
import { hashSecret, randomId } from '../projects/secrets.ts'
import { AdminError } from './AdminError.ts'
import { browserOf, issuePass } from './knownBrowser.ts'
import { isPassword, storedPassword } from './password.ts'

/**
 * Neither half is enough. No script can read the cookie, but a browser sends it to every port of the host, so to any
 * dapp on localhost. The token stays in the page's own origin, which also stops forged requests.
 */
export interface Session {
  cookie: string
  token: string
}

export const sessionSeconds = 12 * 3600
const isLive = `started_at > now() - interval '${sessionSeconds} seconds' and used_at > now() - interval '1 hour'`

const perSource = { attempts: 10, seconds: 300 }
/** Bounds the guesses of someone with many addresses. */
const overall = { attempts: 60, seconds: 60 }

const hashOf = ({ cookie, token }: Session): string => hashSecret(`${cookie} ${token}`)

/** `pass` marks a browser that has logged in before. */
export async function logIn(
  database: Database,
  { password, address, pass }: { password: string; address: string; pass: string },
): Promise<Session & { pass: string }> {
  const stored = await storedPassword(database)
  const browser = stored && browserOf(pass, stored)
  const source = browser || address
  // Counted before the check, so that guesses sent all at once are counted too.
  await countAttempt(database, source, perSource)
  if (!browser) await countAttempt(database, 'all', overall)
  const wrong = new AdminError(401, 'The password is wrong.', { field: 'password' })
  if (!stored || !(await isPassword(password, stored))) throw wrong

  const session = { cookie: randomId('c', 32), token: randomId('t', 32) }
  // The password may have been replaced while it was being checked.
  const started = await database.query(
    'insert into admin_sessions (hash) select $1 from service_settings where admin_password = $2 for share returning hash',
    [hashOf(session), stored],
  )
  if (started.length === 0) throw wrong
  await database.query('delete from admin_login_attempts where source = $1', [source])
  await database.query(`delete from admin_sessions where not (${isLive})`)
  return { ...session, pass: browser ? pass : issuePass(stored) }
}

/** @param isUse False for what the page does on a timer, which must not keep a forgotten tab logged in. */
export async function isLoggedIn(database: Database, session: Session, isUse: boolean): Promise<boolean> {
  const rows = await database.query(
    `update admin_sessions set used_at = case when $2 then now() else used_at end
     where hash = $1 and ${isLive} returning hash`,
    [hashOf(session), isUse],
  )
  return rows.length > 0
}

export async function logOut(database: Database, session: Session): Promise<void> {
  await database.query('delete from admin_sessions where hash = $1', [hashOf(session)])
}

async function countAttempt(database: Database, source: string, limit: typeof overall): Promise<void> {
  await database.query('delete from admin_login_attempts where until <= now()')
  const [counted] = await database.query<{ attempts: number; wait: number }>(
    `insert into admin_login_attempts values ($1, 1, now() + make_interval(secs => $2))
     on conflict (source) do update set attempts = admin_login_attempts.attempts + 1
     returning attempts, greatest(1, ceil(extract(epoch from until - now())))::int as wait`,
    [source, limit.seconds],
  )
  if (counted && counted.attempts > limit.attempts) {
    const message = `There have been too many attempts. Try again in ${counted.wait} seconds.`
    throw new AdminError(429, message, { retryAfterSeconds: counted.wait })
  }
}
