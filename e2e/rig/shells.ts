import type { Frame, Locator, Page } from '@playwright/test'
import type { ServedApps } from '../../test/serveApps.ts'
import type { Extension } from './browser.ts'
import { type Reply, request } from './dapp.ts'
import { expect, test } from './fixtures.ts'
import { approve, importWallet, type Screens } from './wallet.ts'

/** A dapp and a wallet, whichever way they meet. */
export interface Shell {
  dapp: Frame
  /** The wallet's home. */
  screens: Screens
  /** Where requests are shown. */
  approvals(): Promise<Screens>
  /** Takes `dapp` to another site, where the wallet is offered too. */
  visit(url: string): Promise<unknown>
  request(method: unknown, params?: unknown): Promise<Reply>
  /** Imports a wallet, connects the bare dapp, and resolves with the phrase. */
  importAndConnect(): Promise<string>
}

export function panelOf(host: Page): Locator {
  return host.getByRole('complementary', { name: 'Wallet' })
}

export async function frameOf(host: Page, url: string): Promise<Frame> {
  const element = await host.locator(`iframe[src^="${url}"]`).elementHandle()
  return (await element?.contentFrame()) as Frame
}

export async function enterAddress(host: Page, text: string): Promise<void> {
  await host.getByLabel('Dapp address').fill(text)
  await host.getByLabel('Dapp address').press('Enter')
}

function shell(rdns: string, parts: Pick<Shell, 'dapp' | 'screens' | 'approvals' | 'visit'>): Shell {
  const ask: Shell['request'] = (method, params) => request(parts.dapp, rdns, method, params)
  return {
    ...parts,
    request: ask,
    async importAndConnect() {
      const phrase = await importWallet(parts.screens)
      const connecting = ask('eth_requestAccounts')
      const screens = await parts.approvals()
      await approve(screens, 'Connect to this site?')
      await connecting
      // The extension's window lingers, and a test must not take it for the next request's.
      if ('isClosed' in screens) await expect.poll(() => screens.isClosed()).toBe(true)
      return phrase
    },
  }
}

export async function openInHost(page: Page, apps: ServedApps, url: string): Promise<Shell> {
  await page.goto(apps.hostUrl)
  await enterAddress(page, url)
  const screens = panelOf(page)
  const dapp = await frameOf(page, url)
  return shell('dev.sparekey.host', { dapp, screens, approvals: async () => screens, visit: (next) => dapp.goto(next) })
}

export async function openWithExtension(page: Page, extension: Extension, url: string): Promise<Shell> {
  async function visit(next: string): Promise<void> {
    await page.goto(next)
    await (await extension.click(page)).close()
  }
  await visit(url)
  const screens = await page.context().newPage()
  await screens.goto(`chrome-extension://${extension.id}/wallet.html`)
  return shell('dev.sparekey.extension', {
    dapp: page.mainFrame(),
    screens,
    approvals: extension.approvalWindow,
    visit,
  })
}

/** Tests that get the bare dapp in one shell. Write a suite once and run it for each. */
export const shellTests = {
  host: test.extend<{ shell: Shell }>({
    shell: async ({ page, apps, site }, use) => use(await openInHost(page, apps, site.origin)),
  }),
  extension: test.extend<{ shell: Shell }>({
    shell: async ({ page, extension, site }, use) => use(await openWithExtension(page, extension, site.origin)),
  }),
}
