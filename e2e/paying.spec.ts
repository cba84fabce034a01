// Each way to pay a fee, through the screens, held against the balances on chain.
import { parseUnits, Wallet } from 'ethers'
import { accountContract } from '../sdk/account/index.ts'
import { erc20 } from '../sdk/assets/index.ts'
import { createNodeClient } from '../sdk/chain/index.ts'
import { getDeposit } from '../sdk/userop/index.ts'
import { testAssets } from '../services/devnet/testAssets.ts'
import { mintTestAssets } from '../test/mintTestAssets.ts'
import { startTestPaymaster } from '../test/paymaster.ts'
import { serveApps } from '../test/serveApps.ts'
import { answer } from './rig/answer.ts'
import { audit } from './rig/audit.ts'
import { loadExtension } from './rig/browser.ts'
import { drop, expectSignedBy, expectUnsigned, newFile } from './rig/dapp.ts'
import { expect, test } from './rig/fixtures.ts'
import { frameOf, openInHost, panelOf } from './rig/shells.ts'
import { addressOf, approve, button, field, getTestFunds, importWallet } from './rig/wallet.ts'

const policy = {
  sponsorName: 'Notary',
  freeGas: { addresses: 'all', limits: [{ per: 'address', period: 'total', count: 1 }] },
  tokens: [
    { address: testAssets.dollar, rate: { fixed: '2500' }, premiumPercent: 10 },
    { address: testAssets.gold, rate: { fixed: '1.5' } },
  ],
}
let paymaster
/** The apps, with that paymaster in their configuration. */
let sponsoredApps
let node

test.beforeAll(async ({ devnet }) => {
  node = createNodeClient(devnet.nodeUrl)
  paymaster = await startTestPaymaster(devnet, { policy })
  sponsoredApps = await serveApps({
    network: { ...devnet.network, paymaster: { url: paymaster.url, dialect: 'erc7677' } },
  })
})
test.afterAll(async () => {
  await sponsoredApps?.stop()
  await paymaster?.stop()
})

const menu = (screens, name) => screens.getByRole('button', { name: new RegExp(`^${name}`) })
const way = (screens, name) => screens.getByRole('group', { name: 'Pay with' }).getByRole('radio', { name })
const dollars = (account) => erc20.read(node, testAssets.dollar, 'balanceOf', [account])
const allowance = (account) => erc20.read(node, testAssets.dollar, 'allowance', [account, paymaster.address])
const activity = (screens) => screens.getByRole('region', { name: 'Recent activity' }).getByRole('listitem')
const feeLine = (screens) => screens.locator('dt:text-is("Fee") + dd')

/** Resolves with the most that the review says it costs. */
async function choose(screens, name, symbol, decimals) {
  await way(screens, name).click()
  await expect(way(screens, name)).toBeChecked()
  await expect(feeLine(screens)).toContainText(symbol)
  await expect(button(screens, 'Approve')).toBeEnabled()
  return amountIn(await feeLine(screens).innerText(), /Up to ([\d.]+)/, decimals)
}

const amountIn = (text, pattern, decimals) => parseUnits(pattern.exec(text)[1], decimals)

/** Activity rounds a fee up, to three digits. */
async function expectFeeShown(screens, paid, symbol, decimals) {
  const pattern = new RegExp(`fee ([\\d.]+) ${symbol}`)
  await expect(activity(screens).first()).toContainText(pattern)
  const shown = amountIn(await activity(screens).first().innerText(), pattern, decimals)
  expect(shown >= paid && shown <= paid + paid / 100n, `${shown} is shown for ${paid}`).toBe(true)
}

test('a newcomer signs with an empty account, and is asked once the sponsor refuses', async ({ page }) => {
  const complaints = []
  page.on('console', (line) => line.text().includes('Content Security') && complaints.push(line.text()))
  await page.goto(sponsoredApps.hostUrl)
  const wallet = panelOf(page)
  const account = addressOf(await importWallet(wallet))
  const dapp = await frameOf(page, sponsoredApps.sampleDappUrl)
  await drop(dapp, newFile())
  await button(dapp, 'Sign this file').click()
  await approve(wallet, 'Connect to this site?')
  await expect(way(wallet, /This site's sponsor Free 127/)).toBeChecked()
  await expect(feeLine(wallet)).toContainText('Includes creating your account')
  await expect(button(wallet, 'Get test funds')).toBeHidden()
  await wallet.getByRole('group', { name: 'Pay with' }).scrollIntoViewIfNeeded()
  await audit(wallet, 'paying-sponsored')
  await approve(wallet, 'Review')
  await expectSignedBy(dapp, account)
  await expect(activity(wallet).first()).toContainText('fee sponsored')
  expect(await node.getBalance(account)).toBe(0n)

  // The policy sponsors one operation for each account. This one could pay, and must not be made to.
  await getTestFunds(wallet)
  await drop(dapp, newFile())
  await expectUnsigned(dapp)
  await button(dapp, 'Sign this file').click()
  await expect(wallet.getByRole('alert')).toContainText('refused')
  await expect(way(wallet, /This site's sponsor Unavailable/)).toBeChecked()
  await expect(way(wallet, /^ETH Up to/)).toBeVisible()
  await audit(wallet, 'paying-refused')
  await expect(button(wallet, 'Approve')).toBeDisabled()
  expect(await node.getBalance(account)).toBe(10n ** 18n)

  await button(wallet, 'Choose another way to pay').click()
  await expect(way(wallet, /This site's sponsor/)).toBeFocused()
  for (let presses = 0; presses < 3 && !(await way(wallet, /^ETH/).isChecked()); presses++) {
    await page.keyboard.press('ArrowDown')
  }
  await expect(way(wallet, /^ETH/)).toBeFocused()
  const most = await choose(wallet, /^ETH/, 'ETH', 18)
  await approve(wallet, 'Review')
  await expectSignedBy(dapp, account)
  // The EntryPoint keeps what was not used as the account's deposit.
  const paid = 10n ** 18n - (await node.getBalance(account)) - (await getDeposit(node, '0.7', account))
  expect(paid > 0n && paid <= most).toBe(true)
  await expectFeeShown(wallet, paid, 'ETH', 18)
  expect(complaints).toEqual([])
})

test('a user sets a paymaster, and pays in a token after and before, with no ether', async ({
  page,
  apps,
  site,
  devnet,
}) => {
  test.slow()
  const asked = []
  page.on('request', (request) => request.url().startsWith(paymaster.url) && asked.push(request.postData()))
  const shell = await openInHost(page, apps, site.origin)
  const { screens } = shell
  const account = addressOf(await shell.importAndConnect())
  await mintTestAssets(devnet, account)

  async function openPaymaster() {
    await button(screens, 'Settings').click()
    for (const name of ['Networks', devnet.network.name, 'Paymaster']) await menu(screens, name).click()
  }
  async function goHome() {
    await menu(screens, 'Paymaster').waitFor()
    for (const _ of [1, 2, 3]) await button(screens, 'Back').click()
  }
  await openPaymaster()
  await field(screens, 'Paymaster URL').fill('paymaster.example')
  await button(screens, 'Check').click()
  await expect(screens.getByRole('alert')).toContainText('must begin with https://')
  await field(screens, 'Paymaster URL').fill(paymaster.url)
  await expect(screens).toContainText(`${new URL(paymaster.url).host} will see`)
  await audit(screens, 'paying-settings')
  expect(asked).toEqual([])
  await button(screens, 'Check').click()
  await expect(screens).toContainText('TDOL, TGLD')
  await expect(screens).toContainText(paymaster.address)
  await audit(screens, 'paying-settings-checked')
  expect(asked.join().toLowerCase()).not.toContain(account.slice(2).toLowerCase())
  await button(screens, 'Use this paymaster').click()
  await goHome()

  const payee = Wallet.createRandom().address
  const data = erc20.encodeCall('transfer', [payee, 1_000_000n])
  const sendDollar = () => shell.request('eth_sendTransaction', [{ from: account, to: testAssets.dollar, data }])

  // Paid after, as the account's very first operation.
  let before = await dollars(account)
  let sending = sendDollar()
  let most = await choose(screens, /TDOL, paid after/, 'TDOL', 6)
  await expect(feeLine(screens)).toContainText('Includes creating your account')
  await screens.getByRole('region', { name: 'How the fee is taken' }).scrollIntoViewIfNeeded()
  await audit(screens, 'paying-after')
  await approve(screens, 'Review')
  expect(await sending).toHaveProperty('result')
  let paid = before - 1_000_000n - (await dollars(account))
  expect(paid > 0n && paid <= most).toBe(true)
  expect((await allowance(account)) + paid).toBeLessThanOrEqual(most)
  await expectFeeShown(screens, paid, 'TDOL', 6)

  // Paid before: the allowance's review goes ahead, and the network's sponsor pays for that.
  before = await dollars(account)
  sending = sendDollar()
  await screens.getByText(/not available now/).click()
  await button(screens, 'Set an allowance of TGLD').scrollIntoViewIfNeeded()
  await audit(screens, 'paying-unavailable')
  await button(screens, 'Set an allowance of TDOL').click()
  await field(screens, 'Cap, in TDOL').fill('0.000001')
  await button(screens, 'Review the allowance').click()
  await expect(screens.getByRole('alert')).toContainText('This operation alone needs')
  await field(screens, 'Cap, in TDOL').fill('50')
  await audit(screens, 'paying-allowance')
  await button(screens, 'Review the allowance').click()
  await expect(screens).toContainText('50 TDOL')
  await way(screens, /Your network's sponsor/).click()
  await expect(feeLine(screens)).toContainText('Free')
  await approve(screens, 'Review')
  await expect.poll(() => allowance(account)).toBe(50_000_000n)
  expect(await dollars(account)).toBe(before)

  most = await choose(screens, /TDOL, paid before Up to/, 'TDOL', 6)
  await expect(screens).toContainText('refunds what was not used')
  await approve(screens, 'Review')
  expect(await sending).toHaveProperty('result')
  paid = before - 1_000_000n - (await dollars(account))
  const taken = 50_000_000n - (await allowance(account))
  expect(paid > 0n && paid < taken && taken <= most, `${paid} of ${taken} of ${most}`).toBe(true)
  await expectFeeShown(screens, paid, 'TDOL', 6)
  expect([await dollars(payee), await node.getBalance(account)]).toEqual([2_000_000n, 0n])

  await menu(screens, 'Security').click()
  await menu(screens, 'Paymasters for other keys').click()
  await expect(screens.getByRole('heading', { name: 'Not allowed' })).toBeVisible()
  await audit(screens, 'paying-other-keys')
  await button(screens, 'Allow it').click()
  await choose(screens, /TGLD, paid after/, 'TGLD', 18)
  await approve(screens, 'Review')
  await expect(button(screens, 'Stop allowing it')).toBeEnabled()
  expect(await accountContract.read(node, account, 'isPaymasterListed', [paymaster.address])).toBe(true)
  for (const _ of [1, 2]) await button(screens, 'Back').click()

  await openPaymaster()
  await button(screens, 'Remove the paymaster').click()
  await goHome()
  asked.length = 0
  void sendDollar().catch(() => {})
  await expect(button(screens, 'Get test funds')).toBeVisible()
  await expect(screens.getByRole('alert')).toContainText('ETH')
  await expect(screens.getByRole('group', { name: 'Pay with' })).toBeHidden()
  expect(asked).toEqual([])
})

test('in the extension, the sponsor pays for an empty account', async ({ page, context }) => {
  const extension = await loadExtension(context, sponsoredApps.extensionPath)
  await page.goto(sponsoredApps.sampleDappUrl)
  const popup = await extension.click(page)
  const account = addressOf(await importWallet(popup))
  await popup.close()

  const dapp = page.mainFrame()
  await drop(dapp, newFile())
  await button(dapp, 'Sign this file').click()
  await approve(await extension.approvalWindow(), 'Connect to this site?')
  await answer({ approvals: extension.approvalWindow }, 'Review', Promise.resolve(), {
    before: (screens) => expect(way(screens, /This site's sponsor Free/)).toBeChecked(),
  })
  await expectSignedBy(dapp, account)
  expect(await node.getBalance(account)).toBe(0n)
})
