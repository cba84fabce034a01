import { existsSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'

/**
 * The path of a file in an optional package, whether or not its `exports` list that file.
 * @param install What to pass to `npm install` if the package is missing.
 */
export function packageFile(name: string, file: string, install: string): string {
  const folders = createRequire(import.meta.url).resolve.paths(name) ?? []
  const path = folders.map((folder) => join(folder, name, file)).find(existsSync)
  if (!path) throw new Error(`${name} is not installed. Run: npm install ${install}`)
  return path
}
