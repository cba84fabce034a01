import { test as base } from '@playwright/test'
import { startTestDevnet, type TestDevnet } from '../../test/devnet.ts'
import { type ServedApps, serveApps } from '../../test/serveApps.ts'
import { type Extension, launchBrowser, loadExtension } from './browser.ts'
import { type Site, startSite } from './site.ts'

export { expect } from '@playwright/test'

interface SharedFixtures {
  devnet: TestDevnet
  apps: ServedApps
  site: Site
  otherSite: Site
}

async function useSite(use: (site: Site) => Promise<void>): Promise<void> {
  const site = await startSite()
  await use(site)
  site.stop()
}

/** One chain for the run, and a fresh browser profile for each test. */
export const test = base.extend<{ extension: Extension }, SharedFixtures>({
  devnet: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's dependencies from this pattern.
    async ({}, use) => {
      const devnet = await startTestDevnet()
      await use(devnet)
      await devnet.stop()
    },
    { scope: 'worker', timeout: 120_000 },
  ],
  apps: [
    async ({ devnet }, use) => {
      const apps = await serveApps(devnet)
      await use(apps)
      await apps.stop()
    },
    { scope: 'worker' },
  ],
  site: [({ apps: _ }, use) => useSite(use), { scope: 'worker' }],
  otherSite: [({ apps: _ }, use) => useSite(use), { scope: 'worker' }],

  async context({ apps: _ }, use) {
    const context = await launchBrowser()
    context.setDefaultTimeout(20_000)
    await use(context)
    await context.close()
  },
  extension: async ({ context, apps }, use) => use(await loadExtension(context, apps.extensionPath)),
})
