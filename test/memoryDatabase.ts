import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { fileURLToPath } from 'node:url'
import { PGlite } from '@electric-sql/pglite'
import type { DatabaseLocation } from '../services/paymaster/database/index.ts'
import { packageFile } from '../services/tools/packageFile.ts'

/** An empty PGlite in memory. It starts from a cached dump, which spares the seconds of initdb. */
export async function memoryDatabase(): Promise<DatabaseLocation> {
  const name = '@electric-sql/pglite'
  const { version } = JSON.parse(readFileSync(packageFile(name, 'package.json'), 'utf8'))
  const path = fileURLToPath(new URL(`../.cache/pglite-${version}.tar`, import.meta.url))
  if (!existsSync(path)) {
    const pglite = await PGlite.create()
    const dump = await pglite.dumpDataDir('none')
    await pglite.close()
    mkdirSync(dirname(path), { recursive: true })
    // Another test file may be reading it.
    writeFileSync(`${path}.${process.pid}`, new Uint8Array(await dump.arrayBuffer()))
    renameSync(`${path}.${process.pid}`, path)
  }
  return { memory: true, dump: new Blob([readFileSync(path)]) }
}
