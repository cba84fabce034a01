import { installedChromium } from '../../e2e/chromium.ts'
import { downloadFolder, installedFirefox } from '../../e2e/firefox.ts'
import { tool } from './commands.ts'
import { installFromDebian } from './installFromDebian.ts'
import { execute } from './step.ts'

const browsers = [
  {
    name: 'Chromium',
    find: installedChromium,
    debianPackage: 'chromium',
    // The headless shell cannot load extensions.
    installer: tool('playwright', 'install', '--no-shell', 'chromium'),
  },
  {
    name: 'Firefox',
    find: installedFirefox,
    debianPackage: 'firefox-esr',
    // Not Playwright's, which is a patched build that cannot install extensions.
    installer: tool('puppeteer', 'install', 'firefox@stable', '--path', downloadFolder),
  },
]

/** @throws If a browser is missing and cannot be installed. The browser tests are never skipped. */
export async function ensureBrowsers(): Promise<void> {
  for (const browser of browsers) {
    const { name, find } = browser
    if (!(await find())) await install(browser)
    const path = await find()
    if (!path) throw new Error(`${name} could not be installed; install it, or set SPAREKEY_${name.toUpperCase()}.`)
    console.log(`Using ${path}`)
  }
}

async function install({ name, debianPackage, installer }: (typeof browsers)[number]): Promise<void> {
  if (await installFromDebian(name, debianPackage)) return
  console.log(`${name} was not found, so it is being downloaded.`)
  await execute(installer)
}
