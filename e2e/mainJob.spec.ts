import { createHash } from 'node:crypto'
import { createNodeClient } from '../sdk/chain/index.ts'
import { entryPoints, getNonce } from '../sdk/userop/index.ts'
import { answer } from './rig/answer.ts'
import { drop, expectSignedBy, expectUnsigned, newFile, withOneByteChanged } from './rig/dapp.ts'
import { expect, test } from './rig/fixtures.ts'
import { frameOf, panelOf } from './rig/shells.ts'
import {
  addressOf,
  answerBackupCheck,
  approve,
  button,
  getTestFunds,
  importWallet,
  writeDownPhrase,
} from './rig/wallet.ts'

test('in the host, one operation creates the account and signs the file', async ({ page, apps, devnet }) => {
  const node = createNodeClient(devnet.nodeUrl)
  await page.goto(apps.hostUrl)
  const wallet = panelOf(page)
  await button(wallet, 'Create wallet').click()
  const phrase = await writeDownPhrase(wallet)
  await answerBackupCheck(wallet, phrase)
  const account = addressOf(phrase)
  await expect(wallet).toContainText(account)
  await getTestFunds(wallet)

  const dapp = await frameOf(page, apps.sampleDappUrl)
  const file = newFile()
  await drop(dapp, file)
  await expectUnsigned(dapp)
  await button(dapp, 'Sign this file').click()
  await approve(wallet, 'Connect to this site?')
  await expect(wallet).toContainText(createHash('sha256').update(file.buffer).digest('hex'))
  await expect(wallet).toContainText(apps.sampleDappUrl)
  await expect(wallet).toContainText('Includes creating your account')
  expect(await node.getCode(account)).toBe('0x')
  await approve(wallet, 'Review')

  await expectSignedBy(dapp, account)
  await expect(wallet.getByRole('region', { name: 'Recent activity' })).toContainText('Confirmed')
  expect(await node.getCode(account)).not.toBe('0x')
  expect(await getNonce(node, '0.7', account)).toBe(1n)
  const sender = `0x${account.slice(2).padStart(64, '0')}`
  const logs = await node.getLogs({ address: entryPoints['0.7'], topics: [null, null, sender], fromBlock: 0n })
  expect(new Set(logs.map((log) => log.transactionHash)).size).toBe(1)

  await drop(dapp, withOneByteChanged(file))
  await expectUnsigned(dapp)
  await drop(dapp, file)
  await expectSignedBy(dapp, account)
  const { timestamp } = await node.getBlock(logs[0].blockNumber)
  await expect(dapp.locator('time')).toHaveAttribute('datetime', new Date(Number(timestamp) * 1000).toISOString())
})

test('after a toolbar click, the extension signs a file in the dapp', async ({ page, apps, extension }) => {
  await page.goto(apps.sampleDappUrl)
  await expect(page.getByText('No wallet found')).toBeVisible()
  const popup = await extension.click(page)
  await expect(popup.getByText(`Active on ${apps.sampleDappUrl}`)).toBeVisible()
  await expect(button(popup, 'Create wallet')).toBeVisible()
  const account = addressOf(await importWallet(popup))
  await getTestFunds(popup)
  await popup.close()

  const dapp = page.mainFrame()
  const file = newFile()
  await dapp.getByLabel('Choose a file').setInputFiles(file)
  await button(dapp, 'Sign this file').click()
  const window = await extension.approvalWindow()
  await approve(window, 'Connect to this site?')
  await answer({ approvals: extension.approvalWindow }, 'Review', Promise.resolve())

  await expectSignedBy(dapp, account)
  await expect.poll(() => window.isClosed()).toBe(true)
  await drop(dapp, withOneByteChanged(file))
  await expectUnsigned(dapp)
})

test("the popup's Create wallet goes on in a tab, which stays open while the phrase is written down", async ({
  page,
  context,
  apps,
  extension,
}) => {
  await page.goto(apps.sampleDappUrl)
  const popup = await extension.click(page)
  const opening = context.waitForEvent('page')
  await button(popup, 'Create wallet').click()
  const tab = await opening
  const phrase = await writeDownPhrase(tab)
  await answerBackupCheck(tab, phrase)
  await expect(tab.getByText(addressOf(phrase))).toBeVisible()
})

test("with the extension clicked on the host's tab, the dapp switches between both wallets", async ({
  page,
  apps,
  extension,
}) => {
  await page.goto(apps.hostUrl)
  const panel = panelOf(page)
  const hostAccount = addressOf(await importWallet(panel))
  await getTestFunds(panel)
  const dapp = await frameOf(page, apps.sampleDappUrl)
  await expect(dapp.getByRole('radio')).toHaveCount(1)

  const popup = await extension.click(page)
  const extensionAccount = addressOf(await importWallet(popup))
  await getTestFunds(popup)
  await popup.close()
  await expect(dapp.getByRole('radio')).toHaveCount(2)

  const file = newFile()
  await drop(dapp, file)
  await dapp.getByRole('radio', { name: 'Sparekey extension' }).check()
  await button(dapp, 'Sign this file').click()
  const window = await extension.approvalWindow()
  await expect(window.getByText(`${apps.sampleDappUrl}, as reported by ${apps.hostUrl}`)).toBeVisible()
  await expect(window.getByText('is not your Sparekey host')).toBeHidden()
  await expect(button(panel, 'Approve')).toBeHidden()
  await approve(window, 'Connect to this site?')
  await answer({ approvals: extension.approvalWindow }, 'Review', Promise.resolve())
  await expectSignedBy(dapp, extensionAccount)

  await dapp.getByRole('radio', { name: 'Sparekey host' }).check()
  await button(dapp, 'Sign this file').click()
  await approve(panel, 'Connect to this site?')
  await approve(panel, 'Review')
  await expectSignedBy(dapp, extensionAccount, hostAccount)
})
