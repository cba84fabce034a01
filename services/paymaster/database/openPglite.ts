import { existsSync, renameSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import type { PGlite, Transaction } from '@electric-sql/pglite'
import { lockFile } from '../../files/lockFile.ts'
import { importOptional } from '../../tools/importOptional.ts'
import { type Database, type Queries, valueParsers } from './database.ts'
import { vacuumWhereDue } from './vacuumWhereDue.ts'

const VACUUM_INTERVAL_MS = 60_000
/** The system caches the files anyway. A shorter log than the default 1 GB is also replayed sooner after a crash. */
const settings = ['-c', 'shared_buffers=32MB', '-c', 'max_wal_size=128MB']

/** PostgreSQL inside this process: in `folder`, or else in memory, where it may start from a `dump`. */
export async function openPglite({ folder, dump }: { folder?: string; dump?: Blob }): Promise<Database> {
  const { PGlite } = await importOptional('@electric-sql/pglite', () => import('@electric-sql/pglite'))
  // PGlite has no lock of its own, and two processes would ruin the files.
  const lock = folder
    ? await lockFile(join(folder, 'lock'), {
        held: (pid) => `Process ${pid} is using the database in ${folder}. Replicas need DATABASE_URL.`,
        unwritable: (code) => `The database's folder ${folder} cannot be written (${code}).`,
      })
    : undefined
  let pglite: PGlite
  try {
    const dataDir = folder && join(folder, 'data')
    if (dataDir && !existsSync(dataDir)) {
      // Made under another name, so that a first start which is cut short leaves no half of a database.
      const draft = `${dataDir}.new`
      rmSync(draft, { recursive: true, force: true })
      await (await PGlite.create(draft)).close()
      renameSync(draft, dataDir)
    }
    const startParams = [...PGlite.defaultStartParams, ...settings]
    pglite = await PGlite.create({ dataDir, loadDataDir: dump, startParams, parsers: valueParsers })
  } catch (cause) {
    await lock?.stop()
    throw new Error(`The database in ${folder ?? 'memory'} cannot be opened: ${(cause as Error).message}`, { cause })
  }
  const queries = queriesOf(pglite)
  // A fault here is one that the next query will meet and tell.
  const vacuuming = setInterval(() => vacuumWhereDue(queries).catch(() => {}), VACUUM_INTERVAL_MS).unref()
  return {
    ...queries,
    transaction: (work) => pglite.transaction((transaction) => work(queriesOf(transaction))),
    async close() {
      clearInterval(vacuuming)
      // `close` does not wait for a transaction that is under way.
      await pglite.transaction(async () => {})
      await pglite.close()
      await lock?.stop()
    },
  }
}

function queriesOf(connection: PGlite | Transaction): Queries {
  return {
    async query(sql, params) {
      const result = params ? await connection.query(sql, [...params]) : (await connection.exec(sql)).at(-1)
      return (result?.rows ?? []) as never
    },
  }
}
