// The pages' content security policy, and whom they contact.
import { answer } from './rig/answer.ts'
import { loadExtension } from './rig/browser.ts'
import { drop, expectSignedBy, newFile } from './rig/dapp.ts'
import { expect, test } from './rig/fixtures.ts'
import { choose } from './rig/recovery.ts'
import { openInHost, openWithExtension } from './rig/shells.ts'
import { openUnderStrictPolicy } from './rig/strictPolicy.ts'
import { addressOf, button, getTestFunds, importWallet, unlock } from './rig/wallet.ts'

test("the wallet's pages and the sample dapp run under a strict policy", async ({ page, apps, extension }) => {
  for (const url of [apps.hostUrl, `${apps.hostUrl}/signer.html`, `chrome-extension://${extension.id}/wallet.html`]) {
    await openUnderStrictPolicy(page, url)
  }
  await openUnderStrictPolicy(page, apps.sampleDappUrl, `${apps.hostUrl} http://localhost:* http://127.0.0.1:*`)
})

/** From the home screen: the buttons that lead to a screen, each of which one Back undoes. */
const tour = [
  ['Account 1'],
  ['Receive'],
  ['Send$', 'Address book'],
  ['Allowances'],
  ['Session keys'],
  ['Import a token'],
  ['Security', 'Add a recoverer'],
  ['Security', 'Recovery kit'],
  ['Settings', 'Networks', 'Add another network'],
  ['Settings', 'Reveal phrase'],
]

async function takeTour(screens) {
  await screens.getByRole('tab', { name: 'Tokens' }).click()
  await button(screens, 'Mint test assets').click()
  await button(screens, 'TDOL Test Dollar 1000').waitFor()
  for (const name of ['NFTs', 'Activity', 'Tokens']) await screens.getByRole('tab', { name }).click()
  for (const path of tour) await choose(screens, ...path, ...path.map(() => 'Back$'))
  await button(screens, 'Lock').click()
  await unlock(screens)
  await screens.getByRole('region', { name: 'Balance' }).waitFor()
}

/** Runs in a page or worker: has its policy refuse one fetch, and resolves with all that it has refused so far. */
function listRefusals() {
  return new Promise((resolve) => {
    const refused = []
    const observer = new ReportingObserver(
      (reports) => {
        refused.push(...reports.map(({ body }) => body.blockedURL))
        if (refused.includes('data')) resolve(refused)
      },
      { types: ['csp-violation'], buffered: true },
    )
    observer.observe()
    fetch('data:,').catch(() => {})
  })
}

for (const name of ['host', 'extension']) {
  test(`the ${name} breaks no policy and contacts only what is configured`, async ({
    context,
    page,
    apps,
    devnet,
    site,
    otherSite,
  }) => {
    const contacted = new Set()
    const violations = []
    context.on('request', (request) => {
      const { origin, protocol } = new URL(request.url())
      if (!['chrome-extension:', 'data:', 'blob:'].includes(protocol)) contacted.add(origin)
    })
    context.on('console', (line) => line.text().includes('Content Security') && violations.push(line.text()))
    const shell =
      name === 'host'
        ? await openInHost(page, apps, apps.sampleDappUrl)
        : await openWithExtension(page, await loadExtension(context, apps.extensionPath), apps.sampleDappUrl)
    const { dapp, screens } = shell

    const account = addressOf(await importWallet(screens))
    await getTestFunds(screens)
    await drop(dapp, newFile())
    await button(dapp, 'Sign this file').click()
    await answer(shell, 'Connect to this site?', Promise.resolve())
    await answer(shell, 'Review', Promise.resolve())
    await expectSignedBy(dapp, account)
    await takeTour(screens)

    await shell.visit(site.origin)
    const offer = { chainId: '0x2b1', chainName: 'Offered', rpcUrls: [otherSite.origin] }
    const offering = shell.request('wallet_addEthereumChain', [
      { ...offer, nativeCurrency: { symbol: 'ETH', decimals: 18 }, iconUrls: [`${otherSite.origin}/icon.png`] },
    ])
    await answer(shell, 'Add this network?', offering, { press: 'Reject' })

    // Only the engine calls the bundler, so its address here shows that the extension's worker is recorded too.
    const chosen = [apps.sampleDappUrl, site.origin, devnet.nodeUrl, devnet.bundlerUrl]
    expect(contacted).toEqual(new Set(name === 'host' ? [apps.hostUrl, ...chosen] : chosen))
    expect(violations).toEqual([])
    const scopes = name === 'host' ? [page] : [screens, context.serviceWorkers()[0]]
    for (const scope of scopes) expect(await scope.evaluate(listRefusals)).toEqual(['data'])
    await expect.poll(() => violations).not.toEqual([])
  })
}
