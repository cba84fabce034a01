import { readdirSync } from 'node:fs'
import type { FrameLocator } from '@playwright/test'
import { parseEther } from 'ethers'
import * as v from 'valibot'
import { whiteboardAbi } from '../examples/whiteboard/contracts.generated.ts'
import { readAccount } from '../sdk/account/index.ts'
import { type Address, defineContract, defineFromSignatures, formatAmount, nodeOf } from '../sdk/chain/index.ts'
import { generatePhrase } from '../sdk/keys/index.ts'
import { entryPointContract } from '../sdk/userop/entryPoint.ts'
import { entryPoints, getDeposit, getNonce } from '../sdk/userop/index.ts'
import { testAssets } from '../services/devnet/testAssets.ts'
import { freePort } from '../test/freePorts.ts'
import { audit } from './rig/audit.ts'
import { test } from './rig/examples.ts'
import { expect } from './rig/fixtures.ts'
import { panelOf } from './rig/shells.ts'
import { addressOf, approve, button, getTestFunds, importWallet } from './rig/wallet.ts'

const erc20 = defineFromSignatures(['function balanceOf(address holder) view returns (uint256)'])
const whiteboard = defineContract(whiteboardAbi)

function addressesIn(text: string): Address[] {
  return text.match(/\b0x[0-9a-f]{40}\b/gi) as Address[]
}

async function sendTo(dapp: FrameLocator, recipient: string): Promise<void> {
  await dapp.getByLabel('Recipient').fill(recipient)
  await button(dapp, 'Send 0.01 ETH').click()
}

test('the command lists every example, and names a wrong name or a missing devnet', async ({ example }) => {
  const port = await freePort()
  const [list, unknown, down] = await Promise.all([
    example([]).ended,
    example(['constructor']).ended,
    example(['dapp'], { SPAREKEY_HOST_PORT: `${port}` }).ended,
  ])
  const folders = readdirSync('examples').filter((name) => !name.includes('.'))
  expect(list.stdout.match(/(?<=^ {2})\w+/gm)?.sort()).toEqual(folders.sort())
  expect(unknown).toMatchObject({ code: 1, stderr: expect.stringMatching(/^There is no example "constructor"; /) })
  expect(down.code).toBe(1)
  expect(down.stderr).toContain(`The devnet is not running at http://localhost:${port}. Run npm start`)
})

test('the script deploys a missing factory, and each run protects an account and pays', async ({ example, devnet }) => {
  const node = nodeOf(devnet.network)
  for (const contract of [devnet.factory, devnet.implementation]) {
    await node.rpc('anvil_setCode', [contract, '0x'], v.unknown())
    await node.rpc('anvil_setNonce', [contract, '0x0'], v.unknown())
  }
  for (const run of ['first', 'second']) {
    const { code, stdout, stderr } = await example(['script']).ended
    expect({ code, stderr }, `the ${run} run`).toEqual({ code: 0, stderr: '' })
    const [factory, firstOwner, recoverer, friend, address] = addressesIn(stdout)
    expect(factory).toBe(devnet.factory)
    expect(await readAccount(node, { factory, firstOwner, index: 0n })).toMatchObject({
      address,
      deployed: true,
      recoverers: [{ key: recoverer, delaySeconds: 604_800 }],
    })
    expect(await node.getBalance(friend)).toBe(parseEther('0.1'))
    expect(await erc20.read(node, testAssets.dollar, 'balanceOf', [friend])).toBe(25_000_000n)
  }
})

test('the Whiteboard pays for a message, refuses its replay, and pays for a failed call', async ({
  example,
  devnet,
}) => {
  const node = nodeOf(devnet.network)
  const fromBlock = await node.blockNumber()
  const first = await example(['whiteboard']).ended
  const second = await example(['whiteboard', 'Grüße, everyone']).ended
  for (const run of [first, second]) {
    expect(run).toMatchObject({ code: 0, stderr: '', stdout: expect.stringContaining('(AA25)') })
  }
  const [sender] = addressesIn(second.stdout)
  expect(await whiteboard.read(node, sender, 'message', [])).toBe('Grüße, everyone')

  const logs = await node.getLogs({ address: entryPoints['0.8'], fromBlock: fromBlock + 1n })
  const landed = logs.flatMap((log) => entryPointContract.decodeEvent('UserOperationEvent', log) ?? [])
  expect(landed).toMatchObject(
    [true, false, true, false].map((success, at) => ({ sender, success, nonce: BigInt(at) })),
  )
  expect(await getNonce(node, '0.8', sender)).toBe(4n)
  const fees = landed.map(({ actualGasCost }) => actualGasCost)
  expect(fees).not.toContain(0n)
  const funds = (await node.getBalance(sender)) + (await getDeposit(node, '0.8', sender))
  expect(funds).toBe(fees.reduce((left, fee) => left - fee, parseEther('2')))
  expect(second.stdout).toContain(`nonce 4, funds ${formatAmount(funds)} ETH`)

  await expect(node.call({ to: sender, data: whiteboard.encodeCall('write', ['Direct']) })).rejects.toThrow(/revert/)
  const tooLong = await example(['whiteboard', 'x'.repeat(141)]).ended
  expect(tooLong).toMatchObject({ code: 1, stderr: expect.stringContaining('A message has 1 to 140 bytes') })
})

for (const name of ['dapp', 'wagmi']) {
  test(`the ${name} example connects and sends in the host`, async ({ example, devnet, page }) => {
    await page.goto(await example([name]).address())
    await button(page, 'Open dapp').click()
    const [wallet, dapp] = [panelOf(page), page.frameLocator('iframe')]
    const account = addressOf(await importWallet(wallet))
    await getTestFunds(wallet)
    await dapp.getByRole('button', { name: /^Connect Sparekey/ }).click()
    await approve(wallet, 'Connect to this site?')
    await expect(dapp.locator('#account')).toHaveText(account)

    const recipient = addressOf(generatePhrase())
    await sendTo(dapp, recipient)
    await button(wallet, 'Approve').click()
    await expect(dapp.getByRole('status')).toHaveText(/^Sent in 0x[0-9a-f]{64}/)
    const node = nodeOf(devnet.network)
    expect(await node.getBalance(recipient)).toBe(parseEther('0.01'))
    if (name === 'wagmi') {
      await expect(dapp.locator('#balance')).toHaveText(`${formatAmount(await node.getBalance(account))} ETH`)
    }
    await audit(page, `example-${name}`)

    await wallet.getByRole('button', { name: /^Disconnect/ }).click()
    await expect(dapp.getByRole('button', { name: /^Connect Sparekey/ })).toBeVisible()
  })
}

test('the smallest dapp sends through the smallest wallet, once approved', async ({ example, devnet, page }) => {
  await page.goto(await example(['wallet']).address())
  const dapp = page.frameLocator('iframe')
  // Clicked the moment that it appears, as by a click that was meant for the dapp.
  await page.locator('dialog').evaluate((dialog) => {
    const click = (): void => dialog.querySelector<HTMLElement>('[value=approve]')?.click()
    new MutationObserver(click).observe(dialog, { attributeFilter: ['open'] })
  })
  await button(dapp, 'Connect Tiny').click()
  await button(page, 'Approve').click()
  await expect(dapp.locator('#account')).toHaveText(await page.locator('#account').innerText())

  const recipient = addressOf(generatePhrase())
  await sendTo(dapp, 'nobody')
  await expect(dapp.getByRole('status')).toHaveText('Bad transaction: An address is 0x and 40 hex digits.')
  for (const guarded of [await page.locator('#account').innerText(), entryPoints['0.7']]) {
    await sendTo(dapp, guarded)
    await expect(dapp.getByRole('status')).toHaveText('Bad transaction: to is the account or an EntryPoint.')
  }
  // Escape must not repeat the last answer.
  await sendTo(dapp, recipient)
  await page.getByRole('dialog').press('Escape')
  await expect(dapp.getByRole('status')).toHaveText('The user rejected the request.')

  await sendTo(dapp, recipient)
  await expect(page.getByRole('dialog')).toContainText(`send 0.01 ETH to ${recipient}`)
  await audit(page, 'example-wallet')
  await button(page, 'Approve').click()
  await expect(dapp.getByRole('status')).toHaveText(/^Sent in 0x[0-9a-f]{64}$/)
  expect(await nodeOf(devnet.network).getBalance(recipient)).toBe(parseEther('0.01'))
})
