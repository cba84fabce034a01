import type { Pool, PoolClient } from 'pg'
import { importOptional } from '../../tools/importOptional.ts'
import { type Database, type Queries, valueParsers } from './database.ts'

const OLDEST_VERSION = 15

/** The server ends a transaction that is left idle for this long, so a frozen replica cannot keep a lock. */
const IDLE_IN_TRANSACTION_MS = 10_000

/** @throws If the server cannot be used. The error names it without the password. */
export async function openPostgres(url: string): Promise<Database> {
  const name = describeUrl(url)
  const { default: pg } = await importOptional('pg', () => import('pg'))
  const pool = new pg.Pool({
    connectionString: url,
    application_name: 'sparekey-paymaster',
    connectionTimeoutMillis: 10_000,
    query_timeout: 60_000,
    keepAlive: true,
    types: { getTypeParser: (id: number) => valueParsers[id] ?? pg.types.getTypeParser(id) },
  })
  // Unheard, these events end the process. A query on the lost connection fails by itself, and the pool makes another.
  pool.on('error', () => {})
  pool.on('connect', (client) => client.on('error', () => {}))

  try {
    const { rows } = await pool.query("select current_setting('server_version_num')::int / 10000 as version")
    if (rows[0].version < OLDEST_VERSION) {
      throw new Error(`it is version ${rows[0].version}, and ${OLDEST_VERSION} or later is needed`)
    }
  } catch (cause) {
    await pool.end()
    const { message, code } = cause as NodeJS.ErrnoException
    throw new Error(`PostgreSQL at ${name} cannot be used: ${message || code}.`, { cause })
  }

  return {
    ...queriesOf(pool),
    async transaction(work) {
      const client = await pool.connect()
      let broken = false
      try {
        // Whatever the server's default: a statement after a lock must see what the last holder wrote.
        await client.query(
          `begin isolation level read committed; set local idle_in_transaction_session_timeout = ${IDLE_IN_TRANSACTION_MS}`,
        )
        const result = await work(queriesOf(client))
        await client.query('commit')
        return result
      } catch (error) {
        await client.query('rollback').catch(() => {
          broken = true
        })
        throw error
      } finally {
        client.release(broken)
      }
    },
    close: () => pool.end(),
  }
}

function queriesOf(connection: Pool | PoolClient): Queries {
  return {
    async query(sql, params) {
      const results = await connection.query(sql, params && [...params])
      return [results].flat().at(-1)?.rows ?? []
    },
  }
}

/** Without the query too, which may also hold a password. */
function describeUrl(url: string): string {
  const parsed = URL.canParse(url) ? new URL(url) : undefined
  // An unescaped "/", "?" or "#" in a password ends the host early, and its parts would be shown as others.
  const isCut = parsed && `${parsed.pathname}${parsed.search}${parsed.hash}`.includes('@')
  if (!parsed || isCut || !/^postgres(ql)?:$/.test(parsed.protocol)) {
    throw new Error(
      'DATABASE_URL must look like postgres://user:password@host:5432/name, with special characters percent-encoded.',
    )
  }
  return `${parsed.protocol}//${parsed.username && `${parsed.username}@`}${parsed.host}${parsed.pathname}`
}
