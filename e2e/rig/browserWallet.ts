import { randomUUID } from 'node:crypto'
import type { BrowserContext, Page } from '@playwright/test'
import { type ScriptedWallet, scriptedWallet } from '../../test/scriptedWallet.ts'

const defaultName = 'Test wallet'

/** Adds a wallet to each signer window that opens from now on. `null` for a name puts it at `window.ethereum`. */
export async function installBrowserWallet(
  context: BrowserContext,
  privateKey: string,
  name: string | null = defaultName,
): Promise<ScriptedWallet> {
  const wallet = scriptedWallet(privateKey)
  const uuid = randomUUID()
  await context.exposeFunction(uuid, (request: { method: string }) =>
    wallet.request(request).then(
      (result) => ({ result }),
      (error) => ({ error }),
    ),
  )
  await context.addInitScript(inject, { uuid, name })
  return wallet
}

function inject({ uuid, name }: { uuid: string; name: string | null }): void {
  // A real one is in every page, where it would be one more choice in the dapps under test.
  // Asked late, since a pop-up from the same origin runs this while it is still about:blank.
  const isSigner = (): boolean => location.pathname.endsWith('/signer.html')
  const provider = {
    async request(request: unknown) {
      const { result, error } = await Object(window)[uuid](request)
      return error ? Promise.reject(error) : result
    },
  }
  if (name === null)
    return void Object.defineProperty(window, 'ethereum', { get: () => (isSigner() ? provider : undefined) })
  const svg =
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 2"><circle cx="1" cy="1" r="1" fill="peru"/></svg>'
  const detail = { info: { uuid, name, icon: `data:image/svg+xml;base64,${btoa(svg)}`, rdns: 'test.wallet' }, provider }
  window.addEventListener('eip6963:requestProvider', () => {
    if (isSigner()) window.dispatchEvent(new CustomEvent('eip6963:announceProvider', { detail }))
  })
}

/** The signer window that `open` causes. */
export async function signerWindow(context: BrowserContext, open: () => Promise<unknown>): Promise<Page> {
  const [page] = await Promise.all([context.waitForEvent('page'), open()])
  return page
}

/** Picks the wallet and approves all that follows, until the opener closes the window. */
export async function approveInSigner(signer: Page, name: string = defaultName): Promise<void> {
  const button = signer.getByRole('button', { name, exact: true }).or(signer.getByRole('button', { name: 'Approve' }))
  while (!signer.isClosed()) {
    await button.click().catch((error) => {
      if (!signer.isClosed()) throw error
    })
  }
}
