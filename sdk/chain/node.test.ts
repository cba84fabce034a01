import { afterAll, beforeAll, expect, test } from 'vitest'
import { startTestNode } from '../../test/devnet.ts'
import { estimateFees } from './fees.ts'
import { createNodeClient } from './node.ts'

let anvil
beforeAll(async () => {
  anvil = await startTestNode()
})
afterAll(() => anvil.stop())

test('a transfer and its receipt come back as bigints', async () => {
  const node = createNodeClient(anvil.nodeUrl)
  const to = '0x1111111111111111111111111111111111111111'
  const { hash } = await (await anvil.signer.sendTransaction({ to, value: 2n ** 70n })).wait()
  expect(await node.getBalance(to)).toBe(2n ** 70n)
  expect(await node.getTransactionReceipt(hash)).toMatchObject({
    status: 1n,
    gasUsed: 21_000n,
    blockNumber: await node.blockNumber(),
  })
  expect(await node.getTransactionReceipt(`0x${'00'.repeat(32)}`)).toBeNull()
})

test('fees leave room over the base fee, and are equal on a chain without one', async () => {
  const node = createNodeClient(anvil.nodeUrl)
  const { maxFeePerGas, maxPriorityFeePerGas } = await estimateFees(node)
  expect(maxFeePerGas - maxPriorityFeePerGas).toBe(((await node.getBlock()).baseFeePerGas * 12n) / 10n)

  const berlin = await startTestNode({ hardfork: 'berlin' })
  const legacy = createNodeClient(berlin.nodeUrl)
  const [price, fees] = await Promise.all([legacy.gasPrice(), estimateFees(legacy)]).finally(() => berlin.stop())
  expect(fees).toEqual({ maxFeePerGas: price, maxPriorityFeePerGas: price })
})
