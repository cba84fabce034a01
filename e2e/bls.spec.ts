// BLS keys through the screens, with a real aggregator, held against the chain.
import { dataSlice, getAddress, parseEther, id as topicOf, Wallet } from 'ethers'
import { accountAddress, factoryAddress } from '../sdk/account/index.ts'
import { createNodeClient } from '../sdk/chain/index.ts'
import { blsSignature } from '../sdk/keys/bls/format.ts'
import { blsKeyFromPhrase, blsKeyFromSigner } from '../sdk/keys/bls/index.ts'
import { keyFromPrivateKey, readBlsSignature } from '../sdk/keys/index.ts'
import { waitForOperation } from '../sdk/userop/index.ts'
import { fundedBlsAccounts, signedTransfers, startTestAggregator } from '../test/aggregator.ts'
import { startTestNode } from '../test/devnet.ts'
import { serveApps } from '../test/serveApps.ts'
import { audit } from './rig/audit.ts'
import { loadExtension } from './rig/browser.ts'
import { approveInSigner, installBrowserWallet } from './rig/browserWallet.ts'
import { expect, test } from './rig/fixtures.ts'
import { choose, keyOf, statusOf } from './rig/recovery.ts'
import { panelOf } from './rig/shells.ts'
import { approve, button, field, getTestFunds, importWallet } from './rig/wallet.ts'

const amount = parseEther('0.01')
let aggregator
/** The apps, with that aggregator in their configuration. */
let sharingApps
let node

test.beforeAll(async ({ devnet }) => {
  node = createNodeClient(devnet.nodeUrl)
  aggregator = await startTestAggregator(devnet)
  sharingApps = await serveApps({ network: { ...devnet.network, aggregatorUrl: aggregator.url } })
})
test.afterAll(async () => {
  await sharingApps?.stop()
  await aggregator?.stop()
})

const stranger = () => Wallet.createRandom().address
const choices = (screens) => screens.getByRole('group', { name: 'Send' })
const choice = (screens, name) => choices(screens).getByRole('radio', { name })
const feeLine = (screens) => screens.locator('dt:text-is("Fee") + dd')
const transfer = (screens) => screens.getByRole('listitem').filter({ hasText: 'Send 0.01 ETH' })

/** From the home screen of a new wallet to that of a funded account with the phrase's BLS key. */
async function openBlsAccount(wallet, onOffer = async () => {}) {
  const phrase = await importWallet(wallet)
  await choose(wallet, 'Account 1', 'Add one with another kind of key', 'A BLS key')
  await onOffer()
  await choose(wallet, "From this wallet's phrase")
  const address = accountAddress({ factory: factoryAddress, firstOwner: blsKeyFromPhrase(phrase, 0).id, index: 0n })
  await expect(wallet.getByRole('region', { name: 'Balance' })).toContainText(address)
  await getTestFunds(wallet)
  return address
}

/** The accounts whose operations a transaction holds, by the EntryPoint's events. */
async function sendersIn({ signer }, transactionHash) {
  const event = topicOf('UserOperationEvent(bytes32,address,address,uint256,bool,uint256,uint256)')
  const { logs } = await signer.provider.getTransactionReceipt(transactionHash)
  return logs.filter(({ topics }) => topics[0] === event).map(({ topics }) => getAddress(dataSlice(topics[2], 12)))
}

async function reviewTransfer(screens, to) {
  await button(screens, 'Send').click()
  await field(screens, 'To').fill(to)
  await field(screens, 'Amount').fill('0.01')
  await button(screens, 'Review').click()
}

async function chooseShared(screens) {
  await choice(screens, /^Shared Up to/).click()
  await expect(feeLine(screens)).toContainText('Shared with others')
}

test("twenty accounts' transfers land in one transaction, one from the wallet, and a forged one is left out", async ({
  page,
  devnet,
}) => {
  test.slow()
  await aggregator.restart({ bundleSize: 20, sharedBy: 20, maxAgeMs: 600_000 })
  const { route } = aggregator
  const payee = stranger()
  const [victim, ...others] = await fundedBlsAccounts(devnet, 20)
  const [unsigned, ...honest] = await signedTransfers(route, [victim, ...others], payee, amount)
  // A proof that is well formed, and another key's.
  const forged = {
    ...unsigned,
    signature: blsSignature(victim.key.publicKey, readBlsSignature(honest[0].signature).proof),
  }

  const scripts = []
  page.on('response', (response) => response.url().endsWith('.js') && scripts.push(response.text()))
  const hasCurve = async () => (await Promise.all(scripts)).some((text) => text.includes('BLS_SIG_BLS12381G1'))
  await page.goto(sharingApps.hostUrl)
  const wallet = panelOf(page)
  await button(wallet, 'Import wallet').waitFor()
  expect(await hasCurve()).toBe(false)
  const account = await openBlsAccount(wallet, () => audit(wallet, 'bls-choose'))
  expect(await hasCurve()).toBe(true)

  const send = (operation) => route.bundler.send(operation, route.version)
  const hashes = []
  for (const operation of honest.slice(1)) hashes.push(await send(operation))
  await expect(send(forged)).rejects.toThrow('AA24')

  await reviewTransfer(wallet, payee)
  await choice(wallet, /^Alone Up to/).click()
  await expect(feeLine(wallet)).toContainText('Goes alone')
  await chooseShared(wallet)
  await choices(wallet).scrollIntoViewIfNeeded()
  await audit(wallet, 'bls-review')
  await approve(wallet, 'Review')
  await expect(transfer(wallet)).toContainText('for others to share with')
  await audit(wallet, 'bls-waiting')
  expect(await node.getBalance(payee)).toBe(0n)

  hashes.push(await send(honest[0]))
  await expect(transfer(wallet)).toContainText('Confirmed')
  await expect(transfer(wallet)).toContainText(`Shared through ${new URL(aggregator.url).host}`)
  const senders = await sendersIn(devnet, (await waitForOperation(route, hashes[0])).transactionHash)
  expect(senders.toSorted()).toEqual([account, ...others.map(({ address }) => address)].toSorted())
  expect(await node.getBalance(payee)).toBe(20n * amount)
  expect(await node.getBalance(victim.address)).toBe(parseEther('1'))

  await button(wallet, 'Done').click()
  await wallet.getByRole('region', { name: 'Recent activity' }).scrollIntoViewIfNeeded()
  await audit(wallet, 'bls-activity')
})

test('it goes alone when the aggregator fails after the approval, or is down before it', async ({ page }) => {
  test.slow()
  await aggregator.restart({ maxAgeMs: 600_000, sharedBy: 20 })
  await page.goto(sharingApps.hostUrl)
  const wallet = panelOf(page)
  await openBlsAccount(wallet)
  const payee = stranger()

  await reviewTransfer(wallet, payee)
  await chooseShared(wallet)
  await aggregator.halt()
  await approve(wallet, 'Review')
  // That fits in the fee that was approved, so nothing is asked.
  await expect(transfer(wallet)).toContainText('Confirmed')
  await expect(transfer(wallet)).toContainText('Sent alone in the end')
  await audit(wallet, 'bls-sent-alone')
  expect(await node.getBalance(payee)).toBe(amount)

  await button(wallet, 'Done').click()
  await reviewTransfer(wallet, payee)
  await expect(choice(wallet, /^Shared Unavailable.*aggregator/)).toBeVisible()
  await expect(choice(wallet, /^Alone Up to/)).toBeChecked()
  await expect(feeLine(wallet)).toContainText('Goes alone: sharing is unavailable')
  await choices(wallet).scrollIntoViewIfNeeded()
  await audit(wallet, 'bls-down')
  await approve(wallet, 'Review')
  await expect(transfer(wallet)).toContainText('Confirmed')
  expect(await node.getBalance(payee)).toBe(2n * amount)
})

test("in the extension, an account passes to the phrase's BLS key, then to one made by another wallet", async ({
  context,
  apps,
  devnet,
}) => {
  test.slow()
  await aggregator.restart()
  const { privateKey } = Wallet.createRandom()
  const other = await installBrowserWallet(context, privateKey)
  const signatures = () => other.asked.filter((method) => method === 'personal_sign').length
  context.on('page', async (opened) => (await opened.opener()) && approveInSigner(opened).catch(() => {}))
  const { id } = await loadExtension(context, apps.extensionPath)
  const wallet = await context.newPage()
  const complaints = []
  wallet.on('console', (line) => line.text().includes('Content Security') && complaints.push(line.text()))
  await wallet.goto(`chrome-extension://${id}/wallet.html`)
  const phrase = await importWallet(wallet)
  await getTestFunds(wallet)
  const owner = async () => (await statusOf(devnet, keyOf(phrase))).owner

  await choose(wallet, 'Settings', 'Networks', devnet.network.name, 'Aggregator')
  await field(wallet, 'Aggregator URL').fill(devnet.bundlerUrl)
  await button(wallet, 'Check and save').click()
  await expect(wallet.getByRole('alert')).toContainText("That is the bundler's address")
  await field(wallet, 'Aggregator URL').fill(aggregator.url)
  await audit(wallet, 'bls-settings')
  await button(wallet, 'Check and save').click()
  await wallet.getByRole('button', { name: `Aggregator ${new URL(aggregator.url).host}` }).waitFor()
  await choose(wallet, 'Back$', 'Back$', 'Back$')

  await choose(wallet, 'Security', 'Change the owner', 'A BLS key', "From this wallet's phrase", 'Test the key first')
  await expect(wallet.getByText('This key can sign')).toBeVisible()
  await button(wallet, 'Hand over').click()
  await approve(wallet, 'Review')
  await expect.poll(owner).toBe(blsKeyFromPhrase(phrase, 0).id)

  await choose(wallet, 'Change the owner', 'A BLS key', 'From another wallet')
  await audit(wallet, 'bls-derive')
  await button(wallet, 'Sign and make the key').click()
  await button(wallet, 'Hand over').click()
  expect(signatures()).toBe(2)
  await chooseShared(wallet)
  await approve(wallet, 'Review')
  await expect.poll(owner).toBe((await blsKeyFromSigner(keyFromPrivateKey(privateKey))).id)
  await wallet.getByRole('heading', { name: 'Security' }).waitFor()

  const payee = stranger()
  await button(wallet, 'Back').click()
  await reviewTransfer(wallet, payee)
  await chooseShared(wallet)
  await expect(wallet.locator('dt:text-is("Signed by") + dd')).toHaveText('BLS key from another wallet')
  await approve(wallet, 'Review')
  await expect(transfer(wallet)).toContainText('Shared through')
  expect(await node.getBalance(payee)).toBe(amount)
  expect(signatures()).toBe(3)

  // The bundler refuses a price that counts on twenty, and this key cannot sign another unasked.
  await aggregator.restart({ sharedBy: 20 })
  await button(wallet, 'Done').click()
  await reviewTransfer(wallet, payee)
  await chooseShared(wallet)
  await aggregator.halt()
  await approve(wallet, 'Review')
  await expect(wallet.getByText('that you approved')).toBeVisible()
  await expect(button(wallet, 'Approve')).toBeEnabled()
  await audit(wallet, 'bls-fallback')
  await approve(wallet, 'Send it alone?')
  await expect(transfer(wallet)).toContainText(/Confirmed.*Sent alone in the end/)
  expect(await node.getBalance(payee)).toBe(2n * amount)
  expect(complaints).toEqual([])
})

test('a network without the precompiles offers no BLS key, and holds back the address of one', async ({
  page,
  devnet,
}) => {
  const old = await startTestNode({ hardfork: 'cancun', chainId: 689 })
  try {
    const networks = [devnet.network, { ...devnet.network, chainId: 689, name: 'Oldnet', nodeUrl: old.nodeUrl }]
    await page.route(`${sharingApps.hostUrl}/config.json`, async (route) =>
      route.fulfill({ json: { ...(await (await route.fetch()).json()), networks } }),
    )
    await page.goto(sharingApps.hostUrl)
    const wallet = panelOf(page)
    const account = await openBlsAccount(wallet)
    await button(wallet, 'Receive').click()
    await expect(wallet).toContainText(account)
    await field(wallet, 'Network').selectOption('Oldnet')
    await expect(wallet.getByRole('alert')).toContainText('A BLS key cannot sign on Oldnet')
    await expect(wallet).not.toContainText(account)
    await audit(wallet, 'bls-receive')

    await button(wallet, 'Back').click()
    await audit(wallet, 'bls-home')
    await choose(wallet, 'Security')
    await expect(wallet.getByRole('listitem', { name: 'Oldnet' })).toContainText('A BLS key cannot sign on Oldnet')
    await wallet.getByRole('listitem', { name: 'Oldnet' }).scrollIntoViewIfNeeded()
    await audit(wallet, 'bls-networks')
    const answered = page.waitForResponse((response) => /"to":"0x0{38}10"/.test(response.request().postData() ?? ''))
    await choose(wallet, 'Back', 'Account 2', 'Add one with another kind of key')
    await answered
    await audit(wallet, 'bls-not-offered')
    await expect(wallet.getByRole('button', { name: /^A BLS key/ })).toBeHidden()
  } finally {
    await old.stop()
  }
})
