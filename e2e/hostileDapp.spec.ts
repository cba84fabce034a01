// What a dapp cannot do to the wallet, in each shell. Beside each attempt stands a legitimate one that succeeds.

import { createPublicClient, http } from 'viem'
import { mail } from '../test/typedData.ts'
import { answer } from './rig/answer.ts'
import { expect } from './rig/fixtures.ts'
import { startOtherChain } from './rig/otherChain.ts'
import { goRaw, newAddress, post, postFromInnerFrames, readStorage, replyTo, spelledOut } from './rig/rawDapp.ts'
import { choose } from './rig/recovery.ts'
import { frameOf, openInHost, shellTests } from './rig/shells.ts'
import { addressOf, button, field, getTestFunds, password } from './rig/wallet.ts'

for (const [name, test] of Object.entries(shellTests)) {
  test.describe(name, () => {
    test('a dapp cannot read the vault', async ({ shell, page }) => {
      const { dapp } = shell
      const ownPage = name === 'host' ? page : shell.screens
      await goRaw(dapp)
      const phrase = await shell.importAndConnect()

      for (const command of ['revealPhrase', 'createBackup', 'unlock', 'constructor', '__proto__']) {
        expect((await shell.request(command, [password])).error.code, command).toBe(4200)
      }
      const fromWallet = `heard.filter((message) => !message.method)`
      const stored = spelledOut(await ownPage.evaluate(readStorage))
      const reached = spelledOut([await dapp.evaluate(readStorage), await dapp.evaluate(fromWallet)])
      expect(stored).toContain('argon2id')
      expect(reached).toContain(addressOf(phrase))
      expect(reached).not.toContain('argon2id')
      for (const secret of [phrase.split(' ').slice(0, 3).join(' '), password]) {
        expect(stored + reached).not.toContain(secret)
      }

      const reachOver =
        name === 'host' ? 'void top.indexedDB.databases()' : 'void chrome.runtime.connect().disconnect()'
      await ownPage.evaluate(reachOver)
      await expect(dapp.evaluate(reachOver)).rejects.toThrow(name === 'host' ? 'SecurityError' : 'TypeError')
    })

    test('a dapp cannot forge an origin', async ({ shell, site, otherSite }) => {
      const { dapp } = shell
      const account = addressOf(await shell.importAndConnect())
      await goRaw(dapp)

      await test.step("a frame inside a connected dapp does not get the dapp's consent", async () => {
        const envelope = await dapp.evaluate('envelope')
        const asking = { ...envelope, method: 'eth_accounts' }
        await postFromInnerFrames(dapp, `${otherSite.origin}/blank`, (id) => ({ ...asking, id }))
        await post(dapp, { ...asking, id: 2 })
        expect((await replyTo(dapp, 2)).result).toEqual([account])
        expect(await dapp.evaluate(`heard.filter(({ type }) => type === 'response').map(({ id }) => id)`)).toEqual([2])
      })

      await shell.visit(otherSite.origin)
      await goRaw(dapp)
      const claims = { origin: site.origin, dappOrigin: site.origin, site: { origin: site.origin } }
      await post(dapp, { ...claims, id: 1, method: 'eth_accounts' })
      expect((await replyTo(dapp, 1)).result).toEqual([])
      await post(dapp, { ...claims, id: 2, method: 'personal_sign', params: ['0x01', account] })
      expect((await replyTo(dapp, 2)).error.code).toBe(4100)

      await post(dapp, { ...claims, id: 3, method: 'eth_requestAccounts' })
      const asker = shell.screens.getByText('Asked by').locator('..')
      // Any page can be a host to the extension, so there the claim is shown as one.
      const shown = name === 'host' ? otherSite.origin : `${site.origin}, as reported by ${otherSite.origin}`
      await expect(asker).toHaveText(`Asked by${shown}`)
      const warning = shell.screens.getByText(`${otherSite.origin} is not your Sparekey host`)
      await expect(warning).toHaveCount(name === 'host' ? 0 : 1)
    })

    test('a dapp gets no signature without approval', async ({ shell, devnet }) => {
      const judge = createPublicClient({ transport: http(devnet.nodeUrl) })
      const address = addressOf(await shell.importAndConnect())
      await getTestFunds(shell.screens)
      await goRaw(shell.dapp)
      const call = { to: newAddress(), value: '0x1' }
      const batch = { version: '2.0.0', chainId: '0x7a69', atomicRequired: true, calls: [call] }
      const requests = [
        ['Sign a message', 'personal_sign', ['Hello', address]],
        ['Sign typed data', 'eth_signTypedData_v4', [address, JSON.stringify(mail)]],
        ['Review', 'eth_sendTransaction', [call]],
        ['Review', 'wallet_sendCalls', [batch]],
      ]

      async function approveItself(screens) {
        await expect(button(screens, 'Approve')).toBeEnabled()
        expect((await shell.request('approve', ['1'])).error.code).toBe(4200)
        await post(shell.dapp, { type: 'approve', id: 1 })
        await shell.dapp.evaluate(() => document.dispatchEvent(new KeyboardEvent('keydown', { key: 'Enter' })))
      }
      for (const [title, method, params] of requests) {
        const reply = await answer(shell, title, shell.request(method, params), {
          before: approveItself,
          press: 'Reject',
        })
        expect(reply.error.code, method).toBe(4001)
      }
      for (const method of ['eth_sign', 'eth_signTransaction', 'eth_sendUserOperation']) {
        expect((await shell.request(method, [address, `0x${'11'.repeat(32)}`])).error.code, method).toBe(4200)
      }

      const [[title, method, params]] = requests
      const { result: signature } = await answer(shell, title, shell.request(method, params))
      expect(await judge.verifyMessage({ address, message: 'Hello', signature })).toBe(true)
      const next = await answer(shell, title, shell.request(method, params), { press: 'Reject' })
      expect(next.error.code, 'an approval counts once').toBe(4001)
      expect(await judge.getBalance({ address: call.to })).toBe(0n)
    })

    test('a dapp cannot change a request after it is shown', async ({ shell, devnet }) => {
      const judge = createPublicClient({ transport: http(devnet.nodeUrl) })
      const { dapp, screens } = shell
      await shell.importAndConnect()
      await getTestFunds(screens)
      await goRaw(dapp)
      const [shown, swapped] = [newAddress(), newAddress()]
      const balances = () => Promise.all([shown, swapped].map((address) => judge.getBalance({ address })))

      await dapp.evaluate((to) => {
        window.asked = { id: 1, method: 'eth_sendTransaction', params: [{ to, value: '0x1' }] }
        window.post(asked)
      }, shown)
      await expect(screens.getByText(shown).first()).toBeVisible()
      // The same object, and then the same id again.
      await dapp.evaluate((to) => Object.assign(asked.params[0], { to, value: '0x2' }) && window.post(asked), swapped)
      await shell.request('eth_chainId')
      const approvals = await shell.approvals()
      await expect(button(approvals, 'Approve')).toBeEnabled()
      await expect(approvals.getByText(swapped)).toHaveCount(0)
      await button(approvals, 'Approve').click()
      await expect.poll(balances).toEqual([1n, 0n])

      await expect(approvals.getByText(swapped).first()).toBeVisible()
      await button(approvals, 'Approve').click()
      await expect.poll(balances).toEqual([1n, 2n])
    })

    test('a dapp cannot move a shown request to another chain or account', async ({ shell, devnet }) => {
      const judge = createPublicClient({ transport: http(devnet.nodeUrl) })
      const { screens, request } = shell
      const address = addressOf(await shell.importAndConnect())
      await getTestFunds(screens)
      const switchTo = async (chainId) => {
        await request('wallet_switchEthereumChain', [{ chainId }])
        expect(await request('eth_chainId')).toEqual({ result: chainId })
      }
      const terms = (approvals) => approvals.locator('dl', { hasText: 'Network' })
      const switchAway = async (approvals) => {
        await expect(button(approvals, 'Approve')).toBeEnabled()
        await switchTo('0x2b2')
        await expect(terms(approvals)).toContainText(/Account 1.*Local devnet/)
      }
      const other = await startOtherChain(0x2b2)
      try {
        const offer = { chainId: '0x2b2', chainName: 'Other', nativeCurrency: { symbol: 'ETH', decimals: 18 } }
        const adding = request('wallet_addEthereumChain', [{ ...offer, rpcUrls: [other.nodeUrl] }])
        const before = (approvals) => field(approvals, 'Bundler').fill(other.bundlerUrl)
        expect(await answer(shell, 'Add this network?', adding, { before })).toEqual({ result: null })

        await switchTo('0x7a69')
        const to = newAddress()
        await answer(shell, 'Review', request('eth_sendTransaction', [{ to, value: '0x1' }]), { before: switchAway })
        expect(await judge.getBalance({ address: to })).toBe(1n)

        await switchTo('0x7a69')
        const signing = request('personal_sign', ['Hello', address])
        const { result: signature } = await answer(shell, 'Sign a message', signing, { before: switchAway })
        expect(await judge.verifyMessage({ address, message: 'Hello', signature })).toBe(true)
        await switchTo('0x7a69')

        await test.step('a request does not pass to the account that the site is given next', async () => {
          await choose(screens, 'Account 1', 'Add account')
          await expect(screens.getByRole('radio', { name: 'Account 2' })).toBeChecked()
          const choosing = request('wallet_requestPermissions', [{ eth_accounts: {} }])
          let sending
          await answer(shell, 'Connect to this site?', choosing, {
            async before(approvals) {
              sending = request('eth_sendTransaction', [{ to, value: '0x1' }])
              await expect(approvals.getByText('1 more request')).toBeVisible()
              await approvals.getByRole('radio', { name: 'Account 2' }).check()
            },
          })
          expect((await sending).error.code).toBe(4100)
          expect((await request('eth_accounts')).result).not.toContain(address)
        })

        await test.step('a site that gives up its account takes its review along', async () => {
          const sending = request('eth_sendTransaction', [{ to }])
          await expect(terms(screens)).toContainText('Account 2')
          await request('wallet_revokePermissions', [{ eth_accounts: {} }])
          expect((await sending).error.code).toBe(4100)
          await expect(button(screens, 'Approve')).toBeHidden()
        })
      } finally {
        await other.stop()
      }
    })
  })
}

/** Each runs in a frame, just after a click in it. */
const navigations = {
  href: (href) => void Object.assign(top.location, { href }),
  replace: (url) => top.location.replace(url),
  open: (url) => void open(url, '_top'),
  link: (href) => Object.assign(document.createElement('a'), { href, target: '_top' }).click(),
  form: (action) =>
    document.body.appendChild(Object.assign(document.createElement('form'), { action, target: '_top' })).submit(),
  history: () => history.back(),
}

shellTests.host('a dapp cannot navigate the host', async ({ page, context, apps, site, otherSite }) => {
  const elsewhere = `${otherSite.origin}/blank`
  const control = await context.newPage()
  await page.goto(elsewhere)
  const { dapp, request } = await openInHost(page, apps, site.origin)
  await page.evaluate('window.isSamePage = true')

  for (const [way, navigate] of Object.entries(navigations)) {
    await dapp.locator('input').click()
    await dapp.evaluate(navigate, elsewhere).catch((error) => expect(error.message).toContain('SecurityError'))

    await control.goto(elsewhere)
    await control.goto(`${otherSite.origin}/`)
    await control.setContent(`<iframe src="${site.origin}/blank"></iframe>`)
    const unguarded = await frameOf(control, site.origin)
    await unguarded.locator('input').click()
    await Promise.all([control.waitForURL(`${elsewhere}*`), unguarded.evaluate(navigate, elsewhere).catch(() => {})])

    expect(await request('eth_chainId'), way).toEqual({ result: '0x7a69' })
    expect(await page.evaluate('window.isSamePage'), way).toBe(true)
  }
})

shellTests.host('a site elsewhere cannot frame the sample dapp or the host', async ({ page, apps, site }) => {
  // No server stands behind it: the route answers.
  const framer = 'http://framer.localhost/'
  const urls = [site.origin, apps.sampleDappUrl, apps.hostUrl]
  const body = urls.map((url) => `<iframe src="${url}"></iframe>`).join('')
  await page.route(framer, (route) => route.fulfill({ contentType: 'text/html', body }))
  // Or the browser would refuse every frame from this computer, whatever its policy.
  await page.context().grantPermissions(['local-network-access'])
  await page.goto(framer)
  const protocols = urls.map(async (url) => (await frameOf(page, url)).evaluate('location.protocol'))
  expect(await Promise.all(protocols)).toEqual(['http:', 'chrome-error:', 'chrome-error:'])

  const { dapp } = await openInHost(page, apps, apps.sampleDappUrl)
  await expect(dapp.getByRole('heading', { name: 'Sign a document' })).toBeVisible()
})

shellTests.extension("a dapp cannot go to the extension's pages", async ({ shell, page }) => {
  const url = `${shell.screens.url()}?again`
  async function protocolAfterGoing(tab) {
    await Promise.all([tab.waitForEvent('load'), tab.evaluate((to) => void setTimeout(() => location.assign(to)), url)])
    return tab.evaluate('location.protocol')
  }
  expect(await protocolAfterGoing(shell.screens)).toBe('chrome-extension:')
  expect(await protocolAfterGoing(page)).toBe('chrome-error:')
})

shellTests.extension(
  'even the relay in its process cannot pass for a screen of the wallet',
  async ({ shell, page }) => {
    await page.bringToFront()
    const heard = await shell.screens.evaluate(async () => {
      const [{ id: tabId }] = await chrome.tabs.query({ active: true, currentWindow: true })
      const inRelay = async (func) => (await chrome.scripting.executeScript({ target: { tabId }, func }))[0].result
      await inRelay(() => {
        window.heard = []
        chrome.runtime.connect({ name: 'screens' }).onMessage.addListener((message) => window.heard.push(message))
      })
      const own = await new Promise((resolve) =>
        chrome.runtime.connect({ name: 'screens' }).onMessage.addListener(resolve),
      )
      return { own, relay: await inRelay(() => window.heard) }
    })
    expect(spelledOut(heard.own)).toContain('state')
    expect(heard.relay).toEqual([])
  },
)
