import { toQuantity } from 'ethers'
import { generatePhrase } from '../sdk/keys/index.ts'
import { launchFirefox } from './rig/firefox.ts'
import { expect } from './rig/fixtures.ts'
import { test as base } from './rig/plainDapp.ts'
import { goRaw, newAddress, post, readStorage, replyTo, spelledOut } from './rig/rawDapp.ts'
import { addressOf, password } from './rig/wallet.ts'

const test = base.extend({
  async firefox({ apps }, use) {
    const firefox = await launchFirefox(apps.extensionPath)
    await use(firefox)
    await firefox.close()
  },
})

const press = (window, name) => window.locator(`::-p-xpath(//button[normalize-space()="${name}"])`).click()
const shown = (window, text) => expect.poll(() => window.evaluate('document.body.innerText')).toContain(text)

async function importIn(window, phrase) {
  await press(window, 'Import wallet')
  await window.locator('textarea').fill(phrase)
  for (const input of await window.$$('input[type=password]')) await input.type(password)
  await press(window, 'Import')
}

test('in Firefox, a click, an import and two approvals send an operation, over a stopped background', async ({
  firefox,
  dappUrl,
  devnet,
}) => {
  const { provider: node } = devnet.signer
  const phrase = generatePhrase()
  const [account, recipient] = [addressOf(phrase), addressOf(phrase, 1)]
  await node.send('anvil_setBalance', [account, toQuantity(10n ** 18n)])
  const traces = (tab) =>
    tab.evaluate('[announced.length, Object.getOwnPropertySymbols(window).length, typeof ethereum]')

  const [dapp] = await firefox.browser.pages()
  await dapp.goto(dappUrl)
  expect(await traces(dapp)).toEqual([0, 0, 'undefined'])
  await firefox.click(dapp)
  await expect.poll(firefox.iconTitle).toBe('Sparekey is active on this tab')
  expect(await dapp.evaluate('announced.map(({ info }) => info.rdns)')).toEqual(['dev.sparekey.extension'])

  const connecting = dapp.evaluate("ask('eth_requestAccounts')")
  const window = await firefox.approvalWindow()
  await importIn(window, phrase)
  await shown(window, 'Connect to this site?')
  await shown(window, dappUrl)
  await press(window, 'Approve')
  expect(await connecting).toEqual({ result: [account] })
  await expect.poll(firefox.countWindows).toBe(1)

  const sending = dapp.evaluate(`ask('eth_sendTransaction', [{ to: '${recipient}', value: '0x7' }])`)
  const review = await firefox.approvalWindow()
  await shown(review, 'Review')
  await firefox.stopBackground()
  expect(await dapp.evaluate("ask('eth_accounts')")).toEqual({ result: [account] })
  await press(review, 'Approve')
  const { result: hash } = await sending
  expect((await node.send('eth_getTransactionReceipt', [hash])).status).toBe('0x1')
  expect(await node.send('eth_getBalance', [recipient, 'latest'])).toBe('0x7')

  // A new tab would otherwise open in the approval window, which is about to close.
  await expect.poll(firefox.countWindows).toBe(1)
  const other = await firefox.browser.newPage()
  await other.goto(dappUrl)
  expect(await traces(other)).toEqual([0, 0, 'undefined'])

  // Firefox takes the click back on a reload, and the icon says so.
  await dapp.bringToFront()
  await dapp.reload()
  await expect.poll(firefox.iconTitle).toBe('Use Sparekey on this tab')
  expect(await traces(dapp)).toEqual([0, 0, 'undefined'])
  await firefox.click(dapp)
  expect(await dapp.evaluate("ask('eth_accounts')")).toEqual({ result: [account] })
})

test('in Firefox too, a hostile dapp gets only what the user approves', async ({
  firefox,
  site,
  otherSite,
  devnet,
}) => {
  const { provider: node } = devnet.signer
  const phrase = generatePhrase()
  const account = addressOf(phrase)
  await node.send('anvil_setBalance', [account, toQuantity(10n ** 18n)])
  const [dapp] = await firefox.browser.pages()
  let lastId = 10
  async function ask(method, params, claims) {
    const id = ++lastId
    await post(dapp, { ...claims, id, method, params })
    return replyTo(dapp, id)
  }
  async function visit(url) {
    await expect.poll(firefox.countWindows).toBe(1)
    await dapp.goto(url)
    await firefox.click(dapp)
    await goRaw(dapp)
  }

  await visit(site.origin)
  await post(dapp, { id: 1, method: 'eth_requestAccounts' })
  const window = await firefox.approvalWindow()
  await importIn(window, phrase)
  await shown(window, 'Connect to this site?')
  const [stored, ownUrl] = [spelledOut(await window.evaluate(readStorage)), await window.evaluate('location.href')]
  await press(window, 'Approve')
  expect((await replyTo(dapp, 1)).result).toEqual([account])

  await test.step('it cannot read the vault', async () => {
    for (const method of ['revealPhrase', 'createBackup', 'approve', '__proto__', 'eth_sign']) {
      expect((await ask(method, [password])).error.code, method).toBe(4200)
    }
    const reached = spelledOut([
      await dapp.evaluate(readStorage),
      await dapp.evaluate('heard.filter((one) => !one.method)'),
    ])
    expect(stored).toContain('argon2id')
    expect(reached).toContain(account)
    for (const secret of ['argon2id', password, phrase.split(' ').slice(0, 3).join(' ')])
      expect(reached).not.toContain(secret)
    expect(await dapp.evaluate('[typeof browser, typeof chrome]')).toEqual(['undefined', 'undefined'])
    await expect(dapp.evaluate((url) => location.assign(url), ownUrl)).rejects.toThrow(/denied/)
  })

  await test.step('it cannot change a shown request, and a rejected one is not sent', async () => {
    await expect.poll(firefox.countWindows).toBe(1)
    const [first, swapped] = [newAddress(), newAddress()]
    await post(dapp, { id: 2, method: 'eth_sendTransaction', params: [{ to: first, value: '0x1' }] })
    const review = await firefox.approvalWindow()
    await shown(review, first)
    await post(dapp, { id: 2, method: 'eth_sendTransaction', params: [{ to: swapped, value: '0x2' }] })
    await shown(review, '1 more request')
    await press(review, 'Approve')
    await shown(review, swapped)
    await press(review, 'Reject')
    const balances = () => Promise.all([first, swapped].map((to) => node.send('eth_getBalance', [to, 'latest'])))
    await expect.poll(balances).toEqual(['0x1', '0x0'])
  })

  await test.step('another site cannot pass for it', async () => {
    await visit(otherSite.origin)
    const claims = { origin: site.origin, dappOrigin: site.origin, site: { origin: site.origin } }
    expect((await ask('eth_accounts', [], claims)).result).toEqual([])
    expect((await ask('personal_sign', ['0x01', account], claims)).error.code).toBe(4100)
    await post(dapp, { ...claims, id: 3, method: 'eth_requestAccounts' })
    await shown(await firefox.approvalWindow(), `${otherSite.origin} is not your Sparekey host`)
  })
})
