import { parseUnits, toQuantity } from 'ethers'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { startTestNode } from '../../test/devnetNode.ts'
import { startNodeProxy } from '../../test/nodeProxy.ts'
import { getPricedBlock, priceOfBlock, shareOfBlocks } from './blockPrices.ts'
import { createNodeClient } from './node.ts'
import { readRecentPrices, shareForFees } from './recentPrices.ts'

const gwei = (amount) => parseUnits(`${amount}`, 9)
const fees = (most, tip) => ({ maxFeePerGas: gwei(most), maxPriorityFeePerGas: gwei(tip) })
const legacy = (price) => ({ type: 0, gasPrice: gwei(price) })

let anvil
let node
beforeAll(async () => {
  anvil = await startTestNode()
  node = createNodeClient(anvil.nodeUrl)
})
afterAll(() => anvil.stop())

async function blockByBlock(count) {
  const first = (await node.blockNumber()) - BigInt(count - 1)
  const blocks = Array.from({ length: count }, (_, place) => getPricedBlock(node, first + BigInt(place)))
  return (await Promise.all(blocks)).map(priceOfBlock)
}

test("one request gives the oracle's price of each block, on a young chain and an older one", async () => {
  const { signer } = anvil
  await signer.provider.send('evm_setAutomine', [false])
  let nonce = 0
  for (const [baseFee, offers] of [
    [10, [fees(50, 3), legacy(12), fees(50, 4)]],
    [20, [legacy(29), legacy(25)]],
    [30, []],
    // The greatest price leaves room for only 1 of this tip.
    [8, [fees(50, 2), fees(9, 5)]],
    [5, [fees(50, 0), { ...legacy(7), type: 1 }]],
  ]) {
    await signer.provider.send('anvil_setNextBlockBaseFeePerGas', [toQuantity(gwei(baseFee))])
    for (const offer of offers) {
      await signer.sendTransaction({ to: signer.address, gasLimit: 21_000, nonce: nonce++, ...offer })
    }
    await signer.provider.send('evm_mine', [])
  }
  const leastOfEach = async () => (await readRecentPrices(node)).map(({ least }) => least)
  // Anvil adds a block to its fee history a moment after mining it.
  await expect.poll(leastOfEach).toEqual(await blockByBlock(6))
  expect((await leastOfEach()).slice(1)).toEqual([12, 25, 30, 9, 5].map(gwei))

  await signer.provider.send('anvil_mine', [toQuantity(197)])
  const prices = await blockByBlock(200)
  await expect.poll(leastOfEach).toEqual(prices)
  const blocks = await readRecentPrices(node)
  for (const price of [0.5, 9, 29, 30]) {
    expect(shareForFees(blocks, fees(price, price))).toBe(shareOfBlocks(prices, gwei(price)))
  }
})

test("a choice pays its tip over each block's base fee, up to its greatest price", () => {
  const blocks = [
    [10, 12],
    [20, 25],
    [30, 30],
    [8, 9],
  ].map(([baseFee, least]) => ({ baseFee: gwei(baseFee), least: gwei(least) }))
  expect(shareForFees(blocks, fees(1000, 0))).toBe(25)
  expect(shareForFees(blocks, fees(1000, 2))).toBe(75)
  expect(shareForFees(blocks, fees(29, 5))).toBe(75)
  expect(shareForFees(blocks, fees(30, 5))).toBe(100)
  expect(shareForFees(blocks, fees(8, 8))).toBe(0)
})

test('a node that refuses the range is asked for a short one, and one without rewards gives nothing', async () => {
  await anvil.signer.provider.send('anvil_mine', [toQuantity(25)])
  const through = async (intercept) =>
    readRecentPrices(createNodeClient(await startNodeProxy(anvil.nodeUrl, intercept)))
  const tooLong = JSON.stringify({ error: { code: -32602, message: 'block count is above 100' } })
  const limited = ({ params }, response) => Number(params[0]) > 100 && response.end(tooLong)
  await expect.poll(() => through(limited)).toHaveLength(20)
  const bare = JSON.stringify({ result: { oldestBlock: '0x1', baseFeePerGas: ['0x7', '0x7'] } })
  expect(await through((_, response) => response.end(bare))).toEqual([])
})
