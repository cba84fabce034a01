import { execFileSync } from 'node:child_process'
import { cpSync, existsSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { isInstalled } from '../scripts/install.mjs'

export const checkout = fileURLToPath(new URL('..', import.meta.url))

/** Copies what a commit of everything would hold. */
export function copySources(to: string): void {
  const listing = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
    cwd: checkout,
  })
  for (const file of listing.toString().split('\0')) {
    if (file && file !== 'node_modules' && existsSync(join(checkout, file)))
      cpSync(join(checkout, file), join(to, file))
  }
}

/** Lends a copy the checkout's node_modules. */
export function linkDependencies(copy: string): void {
  symlinkSync(join(checkout, 'node_modules'), join(copy, 'node_modules'), 'junction')
  // Otherwise `npm ci` would empty the real node_modules through the link.
  if (!isInstalled(copy)) throw new Error('node_modules differs from the lock file. Run: npm ci')
}
