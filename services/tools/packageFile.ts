import { existsSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { NotInstalledError } from './notInstalled.ts'

/**
 * The path of a file in an optional package, whether or not its `exports` list that file.
 * @throws If the package is missing.
 */
export function packageFile(name: string, file: string): string {
  const folders = createRequire(import.meta.url).resolve.paths(name) ?? []
  const path = folders.map((folder) => join(folder, name, file)).find(existsSync)
  if (!path) throw new NotInstalledError([name])
  return path
}
