import { generatePhrase } from '../sdk/keys/index.ts'
import { mintTestAssets } from '../test/mintTestAssets.ts'
import { day, startPastDevnet } from '../test/pastDevnet.ts'
import { audit } from './rig/audit.ts'
import { expect } from './rig/fixtures.ts'
import {
  addPaperPhrase,
  addSecondDevice,
  beginWithPaper,
  choose,
  enterKeyId,
  enterPaper,
  keyOf,
  ownRecovery,
  statusOf,
  test,
  warning,
} from './rig/recovery.ts'
import { addressOf, approve, button, field, getTestFunds, importWallet } from './rig/wallet.ts'

async function openSecurity(wallet) {
  const phrase = await importWallet(wallet)
  await getTestFunds(wallet)
  await choose(wallet, 'Security')
  return phrase
}

test('bad keys and delays are refused with the reason, and no delay needs a confirmation', async ({
  device,
  chain,
}) => {
  const { wallet } = await device()
  const phrase = await openSecurity(wallet)
  await expect(wallet.getByRole('region', { name: 'This set-up does not survive' })).toContainText('gone for good')
  const alert = wallet.getByRole('alert')
  await choose(wallet, 'Add a recoverer')
  await audit(wallet, 'recoverer-kinds')
  await choose(wallet, 'Second device')
  await enterKeyId(wallet, '0xF39Fd6e51aad88F6F4ce6aB8827279cffFb92266')
  await expect(alert).toContainText('checksum')
  await audit(wallet, 'recoverer-key')
  await enterKeyId(wallet, addressOf(phrase))
  await button(wallet, 'Add recoverer').click()
  await expect(alert).toContainText('The account itself cannot be a recoverer')

  await choose(wallet, 'Back', 'Second device')
  await enterKeyId(wallet, keyOf(generatePhrase()))
  for (const [delay, reason] of Object.entries({ '-1': 'negative', 99999: 'too long', soon: 'must be a number' })) {
    await field(wallet, 'Delay').fill(delay)
    await button(wallet, 'Add recoverer').click()
    await expect(alert).toContainText(reason)
  }
  await field(wallet, 'Delay').fill('0')
  await button(wallet, 'Add recoverer').click()
  await expect(alert).toContainText('Confirm that you mean it')
  await audit(wallet, 'recoverer-terms')
  await wallet.getByRole('checkbox').check()
  await button(wallet, 'Add recoverer').click()
  await approve(wallet, 'Review')
  await expect(wallet.getByRole('region', { name: 'This set-up does not survive' })).toContainText('no time to cancel')
  await audit(wallet, 'security-set-up')

  await choose(wallet, 'Second device')
  await field(wallet, 'Name').fill('<b>Laptop</b>')
  await field(wallet, 'Delay').fill('1,5')
  await audit(wallet, 'recoverer-edit')
  await button(wallet, 'Save').click()
  await approve(wallet, 'Review')
  await expect(wallet.getByRole('region', { name: 'Recoverers' })).toContainText('<b>Laptop</b> 1 day 12 hours')
  expect((await statusOf(chain, keyOf(phrase))).recoverers).toMatchObject([{ delaySeconds: 1.5 * day }])
})

test('a drill proves a paper phrase here and a second device by link, and sends nothing', async ({ device, chain }) => {
  const [{ wallet }, second] = [await device(), await device()]
  await importWallet(second.wallet)
  await choose(second.wallet, 'Security')
  const shownKey = second.wallet.getByRole('region', { name: "This wallet's key" }).getByText(/^0x/)
  await openSecurity(wallet)
  await addSecondDevice(wallet, await shownKey.innerText())
  const paper = await addPaperPhrase(wallet)
  const height = await chain.signer.provider.getBlockNumber()

  await choose(wallet, 'Paper phrase', 'Run a drill')
  await enterPaper(wallet, paper)
  await expect(wallet.getByText('Paper phrase still works')).toBeVisible()
  await audit(wallet, 'drill-done')

  await choose(wallet, 'Done', 'Second device', 'Run a drill')
  await audit(wallet, 'drill-gather')
  await second.page.goto(await wallet.getByText('#sign=').innerText())
  await choose(second.wallet, 'Continue to sign', 'Sign$')
  await expect(second.wallet.getByText('Signed', { exact: true })).toBeVisible()
  await audit(second.wallet, 'cosign-signed')
  await field(wallet, 'Their answer').fill(await second.wallet.getByText('#sign=').innerText())
  await choose(wallet, 'Open link', 'Finish the drill')
  await expect(wallet.getByText('Second device still works')).toBeVisible()
  expect(await chain.signer.provider.getBlockNumber()).toBe(height)
})

test('with the bundler down, a recovery is started and cancelled by plain transactions', async ({ device, chain }) => {
  const owner = await device()
  const main = await openSecurity(owner.wallet)
  const paper = await addPaperPhrase(owner.wallet)
  const approvePlainly = async (wallet) => {
    await expect(wallet.getByRole('alert')).toContainText('The bundler at')
    await choose(wallet, 'Send without a bundler', 'Get test funds')
    await expect(wallet.getByRole('region', { name: 'Payment' })).toContainText("This wallet's own key pays")
    await approve(wallet, 'Review')
  }

  await chain.stopBundler()
  try {
    const { wallet } = await device()
    await beginWithPaper(wallet, paper)
    await wallet.getByRole('button', { name: addressOf(main) }).waitFor()
    await audit(wallet, 'recover-found')
    await wallet.getByRole('button', { name: addressOf(main) }).click()
    await audit(wallet, 'recover-start')
    await button(wallet, 'Start recovery').click()
    await approvePlainly(wallet)
    await expect(ownRecovery(wallet)).toBeVisible()
    await audit(wallet, 'recover-running')
    await warning(owner.wallet).waitFor()
    await audit(owner.wallet, 'recovery-warning')

    await button(warning(owner.wallet), 'Cancel').click()
    await approvePlainly(owner.wallet)
    await expect.poll(async () => (await statusOf(chain, keyOf(main))).recovery).toBeUndefined()
    expect((await statusOf(chain, keyOf(main))).recoverers).toHaveLength(1)
  } finally {
    await chain.startBundler()
  }
})

test('on a second network, bare funds and an old owner are shown and mended, and Receive refuses until then', async ({
  device,
  chain,
}) => {
  const london = await startPastDevnet({ hardfork: 'london', chainId: 689 })
  try {
    const { wallet } = await device({ networks: [chain.network, { ...london.network, name: 'London' }] })
    const [main, next] = [await openSecurity(wallet), generatePhrase()]
    await addSecondDevice(wallet, keyOf(generatePhrase()))
    await london.signer.sendTransaction({ to: addressOf(main), value: 10n ** 18n })
    const row = wallet.getByRole('listitem', { name: 'London' })
    await expect(row).toContainText('Holds 1 ETH with no recoverer')
    await button(row, 'Copy my recoverers here').click()
    await approve(wallet, 'Review')
    await expect(row).toContainText('1 recoverer')

    await choose(wallet, 'Change the owner', 'A paper phrase')
    await enterPaper(wallet, next)
    await button(wallet, 'Test the key first').click()
    await expect(wallet.getByText('This key can sign')).toBeVisible()
    await audit(wallet, 'hand-over')
    await button(wallet, 'Hand over').click()
    await approve(wallet, 'Review')
    await expect(row).toContainText('Still obeys an old owner')

    await choose(wallet, 'Back', 'Receive')
    await expect(wallet).toContainText(addressOf(main))
    await field(wallet, 'Network').selectOption('London')
    await expect(wallet.getByRole('alert')).toContainText('On London this account still obeys an old owner')
    await expect(wallet).not.toContainText(addressOf(main))

    await choose(wallet, 'Back', 'Security Not protected on London', 'Update the owner here')
    await approve(wallet, 'Review')
    await expect(row).toContainText('1 recoverer')
    await choose(wallet, 'Back', 'Receive')
    await expect(wallet).toContainText(addressOf(main))
    expect((await statusOf(london, keyOf(main))).owner).toBe(keyOf(next))
  } finally {
    await london.stop()
  }
})

test('an owner that was changed on another device counts here only after the user signs with it', async ({
  device,
}) => {
  const [first, second] = [(await device()).wallet, (await device()).wallet]
  const [main, next] = [await openSecurity(first), generatePhrase()]
  await choose(first, 'Change the owner', "Someone else's key")
  await enterKeyId(first, keyOf(next))
  await button(first, 'Hand over').click()
  await approve(first, 'Review')

  await importWallet(second, main)
  await choose(second, 'Security')
  const row = second.getByRole('listitem', { name: 'Local devnet' })
  await expect(row).toContainText('which you did not choose here')
  await choose(second, 'That owner is the right one')
  await audit(second, 'claim-owner')
  await choose(second, 'Sign with it to confirm', 'I have this key', 'A paper phrase')
  await enterPaper(second, next)
  await second.getByRole('heading', { name: 'Signatures: 1 of 1' }).waitFor()
  await button(second, 'Continue').click()
  await expect(row).toContainText('with no recoverer')
  await choose(second, 'Back')
  await expect(second.getByRole('region', { name: 'Balance' })).toContainText(addressOf(main))
})

test('an account with tokens and no ether is called unprotected', async ({ device, chain }) => {
  const { wallet } = await device()
  await mintTestAssets(chain, addressOf(await importWallet(wallet)))
  await choose(wallet, 'Security Not protected on Local devnet')
  await expect(wallet.getByRole('listitem', { name: 'Local devnet' })).toContainText('Holds tokens or NFTs with no')
  await choose(wallet, 'Recovery kit')
  await button(wallet, 'Print').waitFor()
  await audit(wallet, 'recovery-kit')
})
