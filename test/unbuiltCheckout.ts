import { execFileSync } from 'node:child_process'
import { cpSync, existsSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from 'vitest'
import { isInstalled } from '../scripts/install.mjs'
import { checkout } from './command.ts'
import { temporaryFolder } from './temporaryFolder.ts'

/** A copy, so that the checkout's own dist/ keeps its ports. */
export function unbuiltCheckout(): string {
  const copy = temporaryFolder()
  const listing = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
    cwd: checkout,
  })
  for (const file of listing.toString().split('\0')) {
    if (file && file !== 'node_modules' && existsSync(join(checkout, file)))
      cpSync(join(checkout, file), join(copy, file))
  }
  symlinkSync(join(checkout, 'node_modules'), join(copy, 'node_modules'), 'junction')
  // Otherwise `npm ci` would empty the real node_modules through the link.
  expect(isInstalled(copy)).toBe(true)
  return copy
}
