import { join } from 'node:path'
import type { PGlite, Transaction } from '@electric-sql/pglite'
import { lockFile } from '../../files/lockFile.ts'
import { importOptional } from '../../tools/importOptional.ts'
import { type Database, type Queries, valueParsers } from './database.ts'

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
    pglite = await PGlite.create({ dataDir: folder && join(folder, 'data'), loadDataDir: dump, parsers: valueParsers })
  } catch (cause) {
    await lock?.stop()
    throw new Error(`The database in ${folder ?? 'memory'} cannot be opened: ${(cause as Error).message}`, { cause })
  }
  return {
    ...queriesOf(pglite),
    transaction: (work) => pglite.transaction((transaction) => work(queriesOf(transaction))),
    async close() {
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
