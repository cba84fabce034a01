import { existsSync, readFileSync } from 'node:fs'
import { findChromium, installedChromium } from '../../e2e/chromium.ts'
import { tool } from './commands.ts'
import { execute } from './step.ts'

/** @throws If there is no Chromium and none can be installed. The browser tests are never skipped. */
export async function ensureChromium(): Promise<void> {
  if (!installedChromium()) await install()
  if (!installedChromium()) throw new Error('Chromium could not be installed; install it, or set SPAREKEY_CHROMIUM.')
  console.log(`Using ${findChromium()}`)
}

async function install(): Promise<void> {
  if (process.getuid?.() === 0 && isDebian()) {
    console.log('Chromium was not found, so it is being installed with apt-get.')
    await execute(['apt-get', 'update', '-qq'])
    await execute(['apt-get', 'install', '-y', '-qq', 'chromium'], { DEBIAN_FRONTEND: 'noninteractive' })
  } else {
    console.log("Chromium was not found, so it is being installed with Playwright's installer.")
    // The headless shell cannot load extensions.
    await execute(tool('playwright', 'install', '--no-shell', 'chromium'))
  }
}

/** Not Ubuntu, whose package only points at a snap. */
function isDebian(): boolean {
  return existsSync('/etc/os-release') && /^ID="?debian"?$/m.test(readFileSync('/etc/os-release', 'utf8'))
}
