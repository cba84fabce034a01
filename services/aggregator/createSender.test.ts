import { parseEther } from 'ethers'
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest'
import type { Hex } from '../../sdk/chain/index.ts'
import { fundedBlsAccounts, receiptsOf, setBalance, signedTransfers } from '../../test/aggregator.ts'
import { aggregatorRig, gwei, never, patiently, payee, refused, type Two } from '../../test/aggregatorRig.ts'
import { startTestNode, type TestNode } from '../../test/devnetNode.ts'
import { startNodeProxy } from '../../test/nodeProxy.ts'
import { deployDevnet } from '../devnet/deployDevnet.ts'

let chain: TestNode

beforeAll(async () => {
  chain = await startTestNode()
  await deployDevnet(chain.nodeUrl)
})
afterAll(() => chain?.stop())

const { anvil, start, mineByHand } = aggregatorRig(() => chain)

test('a stuck transaction is replaced at a price that its operations still cover', async () => {
  const { route, pay, send, submitted, funds, sentCount } = await start({ stuckAfterMs: 100 })
  const [account] = (await fundedBlsAccounts(chain, 1)) as Two
  await mineByHand()
  const hash = await send(await pay(account))
  const stuck = await submitted(hash)
  await submitted(hash, stuck)
  await anvil('evm_mine')
  const [receipt] = await receiptsOf(route, [hash])
  expect(receipt?.transactionHash).not.toBe(stuck)
  expect(await sentCount()).toBe(1)
  expect(await funds()).toBeGreaterThan(parseEther('10'))
})

test('a sender who spoils a bundle on its way is barred, and the others land in the next', async () => {
  const { route, pay, send, sendAll, submitted, restart, warnings } = await start({ bundleSize: 2, maxAgeMs: never })
  const accounts = (await fundedBlsAccounts(chain, 2)) as Two
  await mineByHand()
  const [, innocent] = (await sendAll(await signedTransfers(route, accounts, payee))) as [Hex, Hex]
  const spoiled = await submitted(innocent)
  await restart({ maxAgeMs: 0 })
  await setBalance(chain, accounts[0].address, 0n)
  await anvil('evm_mine')
  await submitted(innocent, spoiled)
  await anvil('evm_mine')

  expect(await receiptsOf(route, [innocent])).toMatchObject([{ success: true }])
  expect(warnings).toEqual([expect.stringContaining('reverted on the chain')])
  await setBalance(chain, accounts[0].address, parseEther('1'))
  await expect(send(await pay(accounts[0]))).rejects.toMatchObject(refused(-32500, 'made a bundle revert'))
})

test('a sender who spoils bundles and hides it is sent alone, and then barred', async () => {
  const { route, pay, send, submitted, status, restart } = await start({ maxAgeMs: never })
  const accounts = (await fundedBlsAccounts(chain, 2)) as Two
  const [innocent, spoiler] = [await send(await pay(accounts[0])), await send(await pay(accounts[1]))]
  await mineByHand()
  let isHeld = false
  // The account is funded again before the aggregator looks.
  const nodeUrl = await startNodeProxy(chain.nodeUrl, () => vi.waitFor(() => expect(isHeld).toBe(false), patiently))
  await restart({ maxAgeMs: 0, nodeUrl })
  async function mineSpoiled(): Promise<void> {
    isHeld = true
    await setBalance(chain, accounts[1].address, 0n)
    await anvil('evm_mine')
    await setBalance(chain, accounts[1].address, parseEther('1'))
    isHeld = false
  }
  const first = await submitted(spoiler)
  await mineSpoiled()
  await submitted(innocent, first)
  expect(await status(spoiler)).toEqual({ status: 'pending' })
  await mineSpoiled()
  await submitted(spoiler, first)
  await mineSpoiled()

  expect(await receiptsOf(route, [innocent])).toMatchObject([{ success: true }])
  await vi.waitFor(async () => expect(await status(spoiler)).toMatchObject({ status: 'dropped' }), patiently)
  await expect(send(await pay(accounts[1]))).rejects.toMatchObject(refused(-32500, 'made a bundle revert'))
})

test('a stranger who lands a copy of the bundle first gets nobody barred', async () => {
  const { route, pay, send, submitted } = await start()
  const [account] = (await fundedBlsAccounts(chain, 1)) as Two
  await mineByHand()
  const hash = await send(await pay(account))
  const { to, input, gas } = await anvil('eth_getTransactionByHash', await submitted(hash))
  const price = { maxFeePerGas: 100n * gwei, maxPriorityFeePerGas: 50n * gwei }
  const copy = await chain.signer.sendTransaction({ to, data: input, gasLimit: gas, ...price })
  await anvil('evm_mine')
  expect(await receiptsOf(route, [hash])).toMatchObject([{ transactionHash: copy.hash }])
  await anvil('evm_setAutomine', true)
  await receiptsOf(route, [await send(await pay(account))])
})

test('an operation that is replaced on its way to a block is not called dropped', async () => {
  const { route, pay, send, submitted, status } = await start()
  const [account] = (await fundedBlsAccounts(chain, 1)) as Two
  await mineByHand()
  const hash = await send(await pay(account))
  const transactionHash = await submitted(hash)
  await send(await pay(account, { maxFeePerGas: 100n * gwei, maxPriorityFeePerGas: 50n * gwei }))
  expect(await status(hash)).toEqual({ status: 'submitted', transactionHash })
  expect(await route.bundler.getOperation(hash)).not.toBeNull()
  await anvil('evm_mine')
  expect(await receiptsOf(route, [hash])).toMatchObject([{ transactionHash }])
})

test('quotes outbid a transaction that its own operations can no longer replace', async () => {
  const { route, pay, send, submitted } = await start({ stuckAfterMs: 1 })
  const [first, second] = (await fundedBlsAccounts(chain, 2)) as Two
  await mineByHand()
  const operation = await pay(first)
  const hash = await send(operation)
  await vi.waitFor(async () => {
    const { maxPriorityFeePerGas } = await anvil('eth_getTransactionByHash', await submitted(hash))
    expect((BigInt(maxPriorityFeePerGas) * 9n) / 8n).toBeGreaterThan(operation.maxPriorityFeePerGas)
  }, patiently)
  const next = await pay(second)
  expect(next.maxPriorityFeePerGas).toBeGreaterThan(operation.maxPriorityFeePerGas)
  await submitted(await send(next))
  await anvil('evm_setAutomine', true)
  await anvil('evm_mine')
  await receiptsOf(route, [hash])
})

test('an operation that pays for no bundle is dropped after half an hour', async () => {
  const { pay, send, status } = await start({ sharedBy: 2 })
  const [account] = (await fundedBlsAccounts(chain, 1)) as Two
  const hash = await send(await pay(account))
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 30 * 60_000 })
  onTestFinished(() => void vi.useRealTimers())
  const dropped = { status: 'dropped', reason: expect.stringContaining('half an hour') }
  await vi.waitFor(async () => expect(await status(hash)).toEqual(dropped), patiently)
})

test('an operation that a reorg undoes lands again', async () => {
  const { route, pay, send, warnings } = await start()
  const [account] = (await fundedBlsAccounts(chain, 1)) as Two
  const snapshot = await anvil('evm_snapshot')
  const hash = await send(await pay(account))
  await receiptsOf(route, [hash])
  await anvil('evm_revert', snapshot)
  await vi.waitFor(() => expect(warnings).toEqual([expect.stringContaining('A reorg undid 1')]), patiently)
  expect(await receiptsOf(route, [hash])).toMatchObject([{ success: true }])
  expect(await route.node.getCode(account.address)).not.toBe('0x')
})

test('while the node refuses its transactions it is unhealthy, and loses nothing', async () => {
  let isRefusing = true
  const nodeUrl = await startNodeProxy(chain.nodeUrl, ({ method }, response) => {
    if (isRefusing && method === 'eth_sendRawTransaction') response.writeHead(403).end()
  })
  const { route, url, pay, send } = await start({ nodeUrl })
  const [account] = (await fundedBlsAccounts(chain, 1)) as Two
  const hash = await send(await pay(account))
  await vi.waitFor(async () => expect((await fetch(`${url}/health`)).status).toBe(503), patiently)
  isRefusing = false
  await receiptsOf(route, [hash])
  expect(await (await fetch(`${url}/health`)).json()).toMatchObject({ status: 'ok', waiting: 0 })
})
