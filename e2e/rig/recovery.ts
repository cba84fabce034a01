// Devices on a chain whose time can pass, and what a user does on the recovery screens.
import { type BrowserContext, test as base, expect, type Locator, type Page } from '@playwright/test'
import { type AccountStatus, factoryAddress, readAccount } from '../../sdk/account/index.ts'
import { createNodeClient, type Network } from '../../sdk/chain/index.ts'
import { keysFromPhrase } from '../../sdk/keys/index.ts'
import { type PastDevnet, startPastDevnet } from '../../test/pastDevnet.ts'
import { type ServedApps, serveApps } from '../../test/serveApps.ts'
import { launchBrowser } from './browser.ts'
import { panelOf } from './shells.ts'
import { answerBackupCheck, approve, button, field, type Screens, writeDownPhrase } from './wallet.ts'

export interface Device {
  context: BrowserContext
  page: Page
  wallet: Locator
}

interface DeviceOptions {
  networks?: Network[]
  before?(context: BrowserContext): Promise<unknown>
}

type Fixtures = { device(options?: DeviceOptions): Promise<Device>; ownBrowser: BrowserContext }

export const test = base.extend<Fixtures, { chain: PastDevnet; apps: ServedApps }>({
  chain: [
    async ({ browser: _ }, use) => {
      const chain = await startPastDevnet()
      await use(chain)
      await chain.stop()
    },
    { scope: 'worker', timeout: 120_000 },
  ],
  apps: [
    async ({ chain }, use) => {
      const apps = await serveApps(chain)
      await use(apps)
      await apps.stop()
    },
    { scope: 'worker' },
  ],
  /** Opens the host with empty storage, and a clock that shows the chain's time. */
  async device({ browser, chain, apps }, use) {
    const contexts: BrowserContext[] = []
    await use(async ({ networks, before } = {}) => {
      const context = await browser.newContext()
      contexts.push(context)
      await context.clock.setSystemTime((await chain.pass(1)) * 1000)
      if (networks) {
        await context.route(`${apps.hostUrl}/config.json`, async (route) =>
          route.fulfill({ json: { ...(await (await route.fetch()).json()), networks } }),
        )
      }
      await before?.(context)
      const page = await context.newPage()
      await page.goto(apps.hostUrl)
      return { context, page, wallet: panelOf(page) }
    })
    await Promise.all(contexts.map((context) => context.close()))
  },
  /** For the extension. */
  async ownBrowser({ apps: _ }, use) {
    const context = await launchBrowser()
    context.setDefaultTimeout(20_000)
    await use(context)
    await context.close()
  },
})

export function keyOf(phrase: string): `0x${string}` {
  return keysFromPhrase(phrase)(0).id
}

export function statusOf({ nodeUrl }: { nodeUrl: string }, firstOwner: `0x${string}`): Promise<AccountStatus> {
  return readAccount(createNodeClient(nodeUrl), { factory: factoryAddress, firstOwner, index: 0n })
}

/** Presses a row whose name starts with `title`. */
export async function choose(screens: Screens, ...titles: string[]): Promise<void> {
  for (const title of titles) await screens.getByRole('button', { name: new RegExp(`^${title}`) }).click()
}

export async function enterKeyId(screens: Screens, id: string): Promise<void> {
  await field(screens, 'Key id').fill(id)
  await button(screens, 'Continue').click()
}

export async function enterPaper(screens: Screens, phrase: string): Promise<void> {
  await field(screens, 'Paper phrase').fill(phrase)
  await button(screens, 'Continue').click()
}

/** From the form with a recoverer's terms back to Security. */
export async function confirmRecoverer(screens: Screens, name: string): Promise<void> {
  await button(screens, 'Add recoverer').click()
  await approve(screens, 'Review')
  await expect(screens.getByRole('region', { name: 'Recoverers' })).toContainText(name)
}

export async function addSecondDevice(screens: Screens, id: string): Promise<void> {
  await choose(screens, 'Add a recoverer', 'Second device')
  await enterKeyId(screens, id)
  await confirmRecoverer(screens, 'Second device')
}

/** Resolves with the phrase that the wallet made. */
export async function addPaperPhrase(screens: Screens): Promise<string> {
  await choose(screens, 'Add a recoverer', 'Paper phrase .* 30 days')
  const words = screens.getByRole('list', { name: 'Your words' }).getByRole('listitem')
  await expect(words).toHaveCount(12)
  const phrase = (await words.allTextContents()).join(' ')
  await button(screens, 'I have it on paper').click()
  await answerBackupCheck(screens, phrase, 'Continue')
  await confirmRecoverer(screens, 'Paper phrase')
  return phrase
}

/** From the list of found accounts to the approval. */
export async function startRecoveryOf(screens: Screens, account: string): Promise<void> {
  await screens.getByRole('button', { name: account }).click()
  await button(screens, 'Start recovery').click()
  await approve(screens, 'Review')
}

/** On a blank device, up to the list of accounts that `paper` can recover. Resolves with the new wallet's phrase. */
export async function beginWithPaper(screens: Screens, paper: string): Promise<string> {
  await button(screens, 'Recover an account').click()
  await button(screens, 'Create wallet').click()
  const phrase = await writeDownPhrase(screens)
  await answerBackupCheck(screens, phrase)
  await choose(screens, 'A paper phrase')
  await enterPaper(screens, paper)
  return phrase
}

export function ownRecovery(screens: Screens): Locator {
  return screens.getByRole('region', { name: 'Your recovery' })
}

export function warning(screens: Screens): Locator {
  return screens.getByRole('alert', { name: 'Recovery warning' })
}
