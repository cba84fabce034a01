import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto'
import type { Database } from '../database/index.ts'

/** Version 1 is scrypt at 16 MiB in five passes. */
const format = 'scrypt1'
const cost = { N: 2 ** 14, r: 8, p: 5 }
const [minLength, maxLength] = [12, 1024]

function derive(password: string, salt: string): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    scrypt(password.normalize('NFKC'), salt, 32, cost, (error, key) => (error ? reject(error) : resolve(key)))
  })
}

async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16).toString('hex')
  return [format, salt, (await derive(password, salt)).toString('hex')].join(':')
}

export async function isPassword(password: string, stored: string): Promise<boolean> {
  const [storedFormat, salt = '', hash = ''] = stored.split(':')
  if (storedFormat !== format) throw new Error('The admin password was stored by a newer release.')
  return timingSafeEqual(await derive(password, salt), Buffer.from(hash, 'hex'))
}

export async function storedPassword(database: Database): Promise<string | undefined> {
  const [row] = await database.query<{ hash: string | null }>('select admin_password as hash from service_settings')
  return row?.hash ?? undefined
}

/**
 * A given password replaces another, and ends its sessions. With none given or stored, one is drawn.
 * @returns The password, to the one replica that drew it.
 */
export async function settlePassword(database: Database, given: string | undefined): Promise<string | undefined> {
  if (given !== undefined && (given.length < minLength || given.length > maxLength)) {
    throw new Error(`The admin password must have ${minLength} to ${maxLength} characters; it has ${given.length}.`)
  }
  const stored = await storedPassword(database)
  if (stored && (given === undefined || (await isPassword(given, stored)))) return undefined

  const password = given ?? randomBytes(15).toString('base64url')
  const hash = await hashPassword(password)
  return database.transaction(async (queries) => {
    const set = await queries.query(
      'update service_settings set admin_password = $1 where $2 or admin_password is null returning is_only',
      [hash, given !== undefined],
    )
    if (set.length === 0) return undefined
    await queries.query('delete from admin_sessions')
    return given === undefined ? password : undefined
  })
}
