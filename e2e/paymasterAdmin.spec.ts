import { test as base, expect, type Locator, type Page } from '@playwright/test'
import { parseEther, Wallet } from 'ethers'
import { build } from '../build.ts'
import { createPaymaster } from '../sdk/userop/index.ts'
import { testAssets } from '../services/devnet/testAssets.ts'
import { startTestDevnet } from '../test/devnet.ts'
import { emptyAccount } from '../test/emptyAccount.ts'
import { mintTestAssets } from '../test/mintTestAssets.ts'
import { startTestPaymaster } from '../test/paymaster.ts'
import { audit } from './rig/audit.ts'
import { openUnderStrictPolicy } from './rig/strictPolicy.ts'

const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's dependencies from this pattern.
  async rig({}, use, testInfo) {
    const dist = testInfo.outputPath('dist')
    const [devnet] = await Promise.all([startTestDevnet(), build(['paymaster-admin'], dist)])
    const service = await startTestPaymaster(devnet, { policy: null, admin: { dist }, lowBalanceWei: parseEther('50') })
    await use({ devnet, service })
    await service.stop()
    await devnet.stop()
  },
})

const press = (within: Page | Locator, name: string) => within.getByRole('button', { name, exact: true }).click()
const field = (within: Page | Locator, label: string) => within.getByLabel(label, { exact: true })

test('an operator sets up a project, pays for operations, and moves funds', async ({
  page,
  rig: { devnet, service },
}) => {
  test.slow()
  const errors = []
  page.on('pageerror', (error) => errors.push(error.message))
  const dialog = page.getByRole('dialog')
  const card = (name: string) => page.getByRole('region', { name, exact: true })
  const open = (name: string) => page.getByRole('link', { name, exact: true }).click()
  async function takeKey() {
    const key = await dialog.locator('code').innerText()
    await press(dialog, 'Done')
    return key
  }
  async function confirm() {
    await press(dialog, 'Confirm')
    await expect(dialog).toContainText('Confirmed.')
    await press(dialog, 'Done')
  }

  await page.goto(`${service.url}/admin`)
  await field(page, 'Password').fill('not the password')
  await press(page, 'Log in')
  await expect(field(page, 'Password')).toHaveAccessibleDescription('The password is wrong.')
  await audit(page, 'admin-login')
  await field(page, 'Password').fill(service.adminPassword)
  await press(page, 'Log in')

  await open('Projects')
  await press(page, 'New project')
  await field(dialog, 'Name').fill('Notary <b>')
  await press(dialog, 'Create project')
  await press(page, 'New key')
  await field(dialog, 'Name').fill('Server')
  await press(dialog, 'Create key')
  await expect(dialog.locator('code')).toBeVisible()
  await audit(page, 'admin-key')
  const key = await takeKey()

  await open('New policy')
  await field(page, 'Name').fill('Newcomers')
  await field(page, 'Daily cap').fill('1,000')
  await field(page, 'Highest gas price').fill('500,5')
  await press(page, 'Add a token')
  await field(page, 'Token address').fill(service.address)
  await field(page, 'Price of 1 ETH').fill('2 500')
  await press(page, 'Create policy')
  await expect(field(page, 'Daily cap')).toHaveAccessibleDescription(/could mean 1000 or 1/)
  await expect(field(page, 'Daily cap')).toBeFocused()
  await field(page, 'Daily cap').fill('0.5')
  await expect(field(page, 'Daily cap')).toHaveAttribute('aria-invalid', 'false')
  await press(page, 'Create policy')
  await expect(field(page, 'Token address')).toHaveAccessibleDescription(/no ERC-20 token/)
  await field(page, 'Token address').fill(testAssets.dollar)
  await press(page, 'Create policy')
  await expect(card('Use this policy')).toBeVisible()
  const [{ policies }] = await service.projects.list()
  expect(policies[0].rules).toMatchObject({ dailyCapWei: `${parseEther('0.5')}`, maxGasPriceWei: '500500000000' })
  await expect(card('Use this policy')).toContainText(policies[0].id)
  await audit(page, 'admin-policy')

  // Neither an ended session nor another admin's edit loses what was typed.
  await field(page, "Sponsor's name").fill('The notary')
  await service.projects.changePolicy(policies[0], { ...policies[0], name: 'Theirs' })
  await service.database.query('delete from admin_sessions')
  await press(page, 'Save policy')
  await field(dialog, 'Password').fill(service.adminPassword)
  await press(dialog, 'Log in')
  await press(page, 'Keep mine')
  await press(page, 'Save policy')
  await expect(card('Policies')).toContainText('Newcomers')

  const accountWith = (apiKey: string) =>
    emptyAccount(devnet, '0.7', {
      paymaster: createPaymaster({ ...service.settings, url: `${service.url}/?apikey=${apiKey}` }),
    })
  const first = await accountWith(key)
  expect(await first.client.send([first.call])).toMatchObject({ success: true })
  await press(card('API keys'), 'Rotate')
  await press(dialog, 'Rotate')
  const second = await accountWith(await takeKey())
  await expect(first.client.send([first.call])).rejects.toThrow(/API key is unknown/)
  await mintTestAssets(devnet, second.address)
  await second.client.send([second.call], { payment: { way: 'postpaid', token: testAssets.dollar } })
  await expect.poll(() => service.ledger.operations()).toHaveLength(2)
  await page.reload()
  await field(page, "Look up an account's limits").fill(first.address)
  await expect(card('Budgets')).toContainText('9 operations of 10 operations')
  await audit(page, 'admin-project')
  await open('Projects')
  await expect(page.getByRole('link', { name: 'Notary <b>' })).toBeVisible()
  await audit(page, 'admin-projects')

  await open('Funds')
  const [v6, recipient] = [card('EntryPoint v0.6'), Wallet.createRandom().address]
  await press(v6, 'Top up')
  await field(dialog, 'Amount').fill('1.5')
  await press(dialog, 'Review')
  await confirm()
  await expect(v6).toContainText('101.5 ETH')
  await press(v6, 'Withdraw')
  await field(dialog, 'Amount').fill('60')
  await field(dialog, 'Recipient').fill(recipient)
  await press(dialog, 'Review')
  await expect(dialog).toContainText(recipient)
  await audit(page, 'admin-withdraw')
  await confirm()
  expect(await devnet.signer.provider.getBalance(recipient)).toBe(parseEther('60'))
  await expect(page.getByText(/deposit is below 50 ETH at EntryPoint v0\.6\./)).toBeVisible()
  await audit(page, 'admin-funds')
  await press(card('Collected tokens'), 'Withdraw')
  await dialog.getByRole('button', { name: /All that is free/ }).click()
  await press(dialog, 'Review')
  await confirm()
  await expect(card('Collected tokens').getByRole('button')).toHaveCount(0)

  await open('Overview')
  await expect(page.getByRole('img', { name: '2 operations in 30 days' })).toBeVisible()
  await expect(card('Recent operations').getByText('Succeeded')).toHaveCount(2)
  await audit(page, 'admin-overview')

  // The ledger's own tests make a debt on the chain.
  await service.database.query("update operations set debt = 'owed' where way = 'postpaid'")
  await open('Debts')
  await expect(page.getByRole('table')).toContainText(second.address)
  await audit(page, 'admin-debts')
  await press(page, 'Forgive')
  await press(dialog, 'Forgive')
  await expect(page.getByText('No account owes anything.')).toBeVisible()

  await press(page, 'Log out')
  await expect(field(page, 'Password')).toBeVisible()
  expect(errors).toEqual([])
})

test('the page runs under a strict policy', ({ page, rig: { service } }) =>
  openUnderStrictPolicy(page, `${service.url}/admin`))
