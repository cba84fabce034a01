import { cpSync, readFileSync, writeFileSync } from 'node:fs'
import { accountContract } from '../sdk/account/index.ts'
import { generatePhrase } from '../sdk/keys/index.ts'
import { day } from '../test/pastDevnet.ts'
import { loadExtension } from './rig/browser.ts'
import { expect } from './rig/fixtures.ts'
import {
  addPaperPhrase,
  addSecondDevice,
  beginWithPaper,
  choose,
  confirmRecoverer,
  enterKeyId,
  enterPaper,
  keyOf,
  ownRecovery,
  startRecoveryOf,
  statusOf,
  test,
  warning,
} from './rig/recovery.ts'
import { addressOf, approve, button, field, getTestFunds, importWallet, unlock } from './rig/wallet.ts'

/** Funds a new wallet and protects it with a second device's key and a paper phrase. Ends on Security. */
async function setUp(wallet) {
  const [main, second] = [await importWallet(wallet), generatePhrase()]
  await getTestFunds(wallet)
  await choose(wallet, 'Security')
  await addSecondDevice(wallet, keyOf(second))
  return { main, second, paper: await addPaperPhrase(wallet), account: addressOf(main) }
}

async function startWithOwnKey(wallet, phrase, account) {
  await importWallet(wallet, phrase)
  await choose(wallet, 'Security', 'Recover an account', "This wallet's key")
  await startRecoveryOf(wallet, account)
}

/** Lets the delay run out while the page is closed, then finishes. */
async function finishAfter(seconds, chain, { page, wallet }) {
  await chain.pass(seconds + 1)
  await page.reload()
  await unlock(wallet)
  await button(wallet, 'Finish recovery').click()
  await approve(wallet, 'Review')
}

test('the main device is lost, and the second recovers', async ({ device, chain }) => {
  const lost = await device()
  const { main, second, account } = await setUp(lost.wallet)
  await expect(lost.wallet.getByRole('region', { name: 'Recoverers' })).toContainText('3 days · 0.01 ETH for fees')
  await expect(lost.wallet.getByRole('region', { name: 'This set-up survives' })).toContainText(
    '"Second device" gets the account back in 3 days',
  )
  await lost.context.close()

  const spare = await device()
  await startWithOwnKey(spare.wallet, second, account)
  await expect(ownRecovery(spare.wallet).getByRole('timer')).toContainText(/in (2 days 23 hours|3 days)/)
  await expect(button(spare.wallet, 'Finish recovery')).toBeDisabled()
  await finishAfter(3 * day, chain, spare)

  await expect(spare.wallet.getByRole('region', { name: 'Balance' })).toContainText(account)
  await choose(spare.wallet, 'Security Review who can recover')
  await expect(spare.wallet.getByText('were not chosen in this wallet')).toBeVisible()
  await choose(spare.wallet, 'I have reviewed them')
  await expect(spare.wallet.getByText('were not chosen in this wallet')).toBeHidden()
  expect(await statusOf(chain, keyOf(main))).toMatchObject({
    owner: keyOf(second),
    recoverers: [{ delaySeconds: 30 * day }],
  })
})

test("both devices are lost, the paper phrase recovers, and the new owner's phrase finds the account again", async ({
  device,
  chain,
}) => {
  const { main, paper, account } = await setUp((await device()).wallet)
  const blank = await device()
  const newPhrase = await beginWithPaper(blank.wallet, paper.toUpperCase())
  await startRecoveryOf(blank.wallet, account)
  await expect(ownRecovery(blank.wallet)).toBeVisible()

  await finishAfter(30 * day, chain, blank)
  await enterPaper(blank.wallet, main)
  await expect(blank.wallet.getByRole('alert')).toContainText('a valid phrase, but not the one of Paper phrase')
  await enterPaper(blank.wallet, paper)
  await expect(blank.wallet.getByRole('region', { name: 'Balance' })).toContainText(account)
  expect((await statusOf(chain, keyOf(main))).owner).toBe(keyOf(newPhrase))
  expect(await chain.signer.provider.getBalance(keyOf(paper))).toBe(0n)

  const { wallet } = await device()
  await importWallet(wallet, newPhrase)
  await button(wallet, 'Account 1').click()
  await wallet.getByRole('radio', { name: 'Recovered account' }).click()
  await button(wallet, 'Back').click()
  await expect(wallet.getByRole('region', { name: 'Balance' })).toContainText(account)
})

test('the main device is stolen but locked: its thief sees the warning and cannot cancel, and the second recovers', async ({
  device,
  chain,
}) => {
  const stolen = await device()
  const { main, second, account } = await setUp(stolen.wallet)
  await stolen.page.reload()

  const spare = await device()
  await startWithOwnKey(spare.wallet, second, account)
  await expect(stolen.wallet.getByText('Someone is recovering one of your accounts')).toBeVisible()
  await expect(stolen.page).toHaveTitle(/Someone is recovering/)
  await unlock(stolen.wallet, 'password123')
  await expect(stolen.wallet.getByText('Wrong password')).toBeVisible()
  await expect(button(stolen.wallet, 'Cancel')).toBeHidden()

  await finishAfter(3 * day, chain, spare)
  await expect(ownRecovery(spare.wallet)).toBeHidden()
  await expect.poll(async () => (await statusOf(chain, keyOf(main))).owner).toBe(keyOf(second))
  await unlock(stolen.wallet)
  await button(stolen.wallet, 'Receive').click()
  await expect(
    stolen.wallet.getByRole('alert').filter({ hasText: 'a key that this wallet does not have' }),
  ).toBeVisible()
})

test("the thief also has the paper phrase and starts first, and the second device's shorter delay wins", async ({
  device,
  chain,
}) => {
  const lost = await device()
  const { main, second, paper, account } = await setUp(lost.wallet)
  await lost.context.close()
  const thief = await device()
  await beginWithPaper(thief.wallet, paper)
  await startRecoveryOf(thief.wallet, account)
  await expect(ownRecovery(thief.wallet)).toBeVisible()
  await chain.pass(29 * day)

  const spare = await device()
  await startWithOwnKey(spare.wallet, second, account)
  await expect(warning(thief.wallet)).toContainText('Only its owner or a faster recoverer can stop that')
  await finishAfter(3 * day, chain, spare)

  await choose(spare.wallet, 'Security Review who can recover', 'Key 0x', 'Remove')
  await approve(spare.wallet, 'Review')
  await expect(spare.wallet.getByRole('region', { name: 'Recoverers' })).toContainText('None on')
  expect(await statusOf(chain, keyOf(main))).toMatchObject({ owner: keyOf(second), recoverers: [] })
})

test('the paper phrase is stolen: with no page open the extension raises a badge and a notification, and the owner cancels and revokes', async ({
  device,
  chain,
  apps,
  ownBrowser,
}, { outputDir }) => {
  // No test can answer the browser's permission prompt, so this copy has the optional permission from the start.
  cpSync(apps.extensionPath, outputDir, { recursive: true })
  const { optional_permissions: optional, ...manifest } = JSON.parse(readFileSync(`${outputDir}/manifest.json`, 'utf8'))
  writeFileSync(
    `${outputDir}/manifest.json`,
    JSON.stringify({ ...manifest, permissions: [...manifest.permissions, ...optional] }),
  )
  const extension = await loadExtension(ownBrowser, outputDir)
  const tab = await ownBrowser.newPage()
  await tab.goto(`chrome-extension://${extension.id}/wallet.html`)
  const { main, second, paper, account } = await setUp(tab)
  await tab.goto(apps.sampleDappUrl)

  const thief = await device()
  await beginWithPaper(thief.wallet, paper)
  await startRecoveryOf(thief.wallet, account)
  await expect(ownRecovery(thief.wallet)).toBeVisible()

  const [background] = ownBrowser.serviceWorkers()
  const signs = () =>
    background.evaluate(async () => [
      await chrome.action.getBadgeText({}),
      Object.keys(await chrome.notifications.getAll()).length,
    ])
  expect(await signs()).toEqual(['', 0])
  await background.evaluate(async () => {
    const { periodInMinutes } = await chrome.alarms.get('lookout')
    await chrome.alarms.create('lookout', { when: Date.now(), periodInMinutes })
  })
  await expect.poll(signs).toEqual(['!', 1])

  const popup = await extension.click(tab)
  await expect(warning(popup)).toContainText('"Paper phrase" started it')
  await button(popup, 'Cancel and revoke').click()
  await approve(popup, 'Review')
  await expect.poll(async () => (await signs())[0]).toBe('')
  const status = await statusOf(chain, keyOf(main))
  expect(status).toMatchObject({ owner: keyOf(main), recoverers: [{ key: keyOf(second) }] })
  expect(status.recovery).toBeUndefined()
})

test('an heir follows the kit, waits 365 days, and fails one second earlier', async ({ device, chain }) => {
  const { page, wallet, context } = await device()
  const [main, heirPhrase] = [await importWallet(wallet), generatePhrase()]
  const account = addressOf(main)
  await getTestFunds(wallet)
  await choose(wallet, 'Security', 'Add a recoverer', 'Heir', "Someone else's key")
  await enterKeyId(wallet, keyOf(heirPhrase))
  await confirmRecoverer(wallet, '365 days')

  // No test can close the print dialog.
  await page.evaluate('window.print = () => {}')
  await choose(wallet, 'Recovery kit', 'Print')
  await page.emulateMedia({ media: 'print' })
  const kit = await page.locator('body').innerText()
  for (const fact of [account, chain.factory, keyOf(main), keyOf(heirPhrase), 'chain id 31337', 'Heir, after 365 days'])
    expect(kit).toContain(fact)
  for (const stranger of [main.split(' ').slice(0, 2).join(' '), chain.nodeUrl, 'only ever asks here'])
    expect(kit).not.toContain(stranger)
  await context.close()

  const heir = await device()
  await beginWithPaper(heir.wallet, heirPhrase)
  await field(heir.wallet, 'Account address').fill(` ${account.toLowerCase()} `)
  await choose(heir.wallet, 'Look it up', 'Start recovery')
  await approve(heir.wallet, 'Review')
  await expect(ownRecovery(heir.wallet)).toContainText(/in 36[45] days/)

  const { recovery, time } = await statusOf(chain, keyOf(main))
  expect(recovery.readyAt - time).toBe(365 * day)
  const finishAt = async (timestamp) => {
    await chain.signer.provider.send('evm_setNextBlockTimestamp', [timestamp])
    const sent = await chain.signer.sendTransaction({
      to: account,
      data: accountContract.encodeCall('finishRecovery', []),
      gasLimit: 200_000,
    })
    return sent.wait().then(
      () => 'finished',
      () => 'reverted',
    )
  }
  expect(await finishAt(recovery.readyAt - 1)).toBe('reverted')
  expect(await finishAt(recovery.readyAt)).toBe('finished')
  await expect(heir.wallet.getByRole('region', { name: 'Balance' })).toContainText(account)
})
