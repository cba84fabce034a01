import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join, sep } from 'node:path'
import { zipSync } from 'fflate'

/** The manifest's keys that only the other browser knows, and that a store would warn of. */
const foreignKeys = {
  chrome: ['browser_specific_settings', 'background.scripts', 'action.default_area'],
  firefox: ['minimum_chrome_version', 'background.service_worker'],
}

/** Zips the built extension for each store. The bytes depend on the files' names and contents alone. */
export function writeStoreZips(extension: string, configText: string, out: string): void {
  const files = Object.fromEntries(
    readdirSync(extension, { recursive: true, encoding: 'utf8' })
      .map((path) => path.replaceAll(sep, '/'))
      .filter((path) => statSync(join(extension, path)).isFile())
      .sort()
      .map((path) => [path, readFileSync(join(extension, path))]),
  )
  // A zip holds local time, so a local date gives the same bytes in every zone.
  const mtime = new Date(2020, 0, 1, 12)
  mkdirSync(out, { recursive: true })
  for (const [store, keys] of Object.entries(foreignKeys)) {
    const manifest = withoutKeys(readFileSync(join(extension, 'manifest.json'), 'utf8'), keys)
    const contents = { ...files, 'manifest.json': Buffer.from(manifest), 'config.json': Buffer.from(configText) }
    writeFileSync(join(out, `sparekey-${store}.zip`), zipSync(contents, { mtime }))
  }
}

function withoutKeys(json: string, paths: string[]): string {
  const manifest = JSON.parse(json)
  for (const [outer = '', inner] of paths.map((path) => path.split('.'))) {
    if (inner) delete manifest[outer][inner]
    else delete manifest[outer]
  }
  return `${JSON.stringify(manifest, null, 2)}\n`
}
