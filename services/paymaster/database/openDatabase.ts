import type { Database } from './database.ts'
import { migrate, type Subject } from './migrate.ts'
import { migrations } from './migrations.ts'
import { openPglite } from './openPglite.ts'
import { openPostgres } from './openPostgres.ts'

/** A PostgreSQL server, or PGlite in a folder or in memory. A dump of an empty PGlite spares seconds at the start. */
export type DatabaseLocation = { url: string } | { folder: string } | { memory: true; dump?: Blob }

/** @throws If the database is from a newer release, or of another subject. It is then left as it was. */
export async function openDatabase(location: DatabaseLocation, subject?: Subject): Promise<Database> {
  const database = await ('url' in location ? openPostgres(location.url) : openPglite(location))
  try {
    await migrate(database, migrations, subject)
    return database
  } catch (error) {
    await database.close()
    throw error
  }
}
