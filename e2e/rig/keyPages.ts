import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { test as base, type Page } from '@playwright/test'
import { bundle, page } from '../../build.ts'
import { socialLoginFolder } from '../../scripts/buildSocialLogin.ts'
import { startApps } from '../../services/apps/startApps.ts'
import { unpackedOrigin } from '../../services/apps/unpackedOrigin.ts'
import { devnetNetwork } from '../../services/devnet/devnetNetwork.ts'
import { readSettings } from '../../services/devnet/settings.ts'
import { launchBrowser, loadExtension } from './browser.ts'

/** Where a bare page with `sparekey/keys` is, each under the real policy of its place. */
export interface KeyPages {
  host: string
  extension: string
  /** A site that has nothing to do with the wallet. */
  stranger: string
  signerUrl: string
  socialLoginUrl: string
  extensionPath: string
}

export type Outcome = { result?: unknown; error?: string }

const root = fileURLToPath(new URL('../..', import.meta.url))
const script = `
  import { openSignerWindow } from './sdk/keys/external/openSignerWindow.ts'
  import * as keys from './sdk/keys/index.ts'
  import * as signables from './test/signables.ts'
  Object.assign(window, keys, signables, { openSignerWindow })`

async function buildPages(dist: string): Promise<void> {
  const host = join(dist, 'host')
  const stdin = { contents: script, resolveDir: root }
  await bundle(host, { ...page, stdin }, { ...page, entryPoints: ['iframe-host/signer.tsx'] })
  for (const file of ['signer.html', 'icon.svg']) cpSync(join(root, 'iframe-host', file), join(host, file))
  writeFileSync(join(host, 'index.html'), '<!doctype html><script type="module" src="stdin.js"></script>')
  for (const copy of ['sample-dapp', 'extension']) cpSync(host, join(dist, copy), { recursive: true })
  const {
    background: _,
    action: __,
    icons: ___,
    ...manifest
  } = JSON.parse(readFileSync(join(root, 'manifest.json'), 'utf8'))
  writeFileSync(join(dist, 'extension/manifest.json'), JSON.stringify(manifest))
}

/** For tests of keys alone: no chain, no wallet screens, and no way out of this computer. */
export const test = base.extend<object, { pages: KeyPages }>({
  pages: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's dependencies from this pattern.
    async ({}, use) => {
      const dist = mkdtempSync(join(tmpdir(), 'sparekey-keys-'))
      await buildPages(dist)
      const extensionPath = join(dist, 'extension')
      const extension = unpackedOrigin(extensionPath)
      const { config, stop } = await startApps({
        dist,
        ports: { host: 0, dapp: 0 },
        network: devnetNetwork(readSettings({}).ports),
        socialLogin: {
          folder: socialLoginFolder,
          port: 0,
          clientId: 'test',
          network: 'sapphire_devnet',
          openers: [extension],
        },
      })
      const { hostUrl: host, sampleDappUrl: stranger, socialLoginUrl = '' } = config
      await use({ host, extension, stranger, signerUrl: `${host}/signer.html`, socialLoginUrl, extensionPath })
      await stop()
      rmSync(dist, { recursive: true, force: true })
    },
    { scope: 'worker' },
  ],
  async context({ pages }, use) {
    const context = await launchBrowser()
    context.setDefaultTimeout(20_000)
    await loadExtension(context, pages.extensionPath)
    await use(context)
    await context.close()
  },
})

/** Runs an expression in a bare page. Playwright gives it the rights of a click. */
export function run(page: Page, expression: string): Promise<Outcome> {
  return page.evaluate(`(async () => ${expression})().then((result) => ({ result }), (e) => ({ error: e.message }))`)
}

/** Opens a signer window from the bare page at `origin`, where it is then `signer`. */
export async function openSigner(page: Page, origin: string, url: string): Promise<Page> {
  await page.goto(`${origin}/index.html`)
  const opening = run(page, `void (window.signer = await openSignerWindow('${url}'))`)
  return (await Promise.all([page.context().waitForEvent('page'), opening]))[0]
}
