import { expect, test } from 'vitest'
import { percentileOf, priceOfBlock, shareOfBlocks } from './blockPrices.ts'

const user = { type: 2n, maxFeePerGas: 50n, maxPriorityFeePerGas: 3n, gasPrice: 50n }

test.each([
  ['the base fee and the tip, not the cap', 10n, [user], 13n],
  ['the cap, if it cuts the tip', 48n, [user], 50n],
  ['the lowest of any type', 10n, [user, { type: 0n, gasPrice: 12n }, { type: 1n, gasPrice: 100n }], 12n],
  ['the base fee, if it is empty', 10n, [], 10n],
  ['the lowest, with no base fee', undefined, [{ gasPrice: 9n }, { gasPrice: 10n }], 9n],
  ['0, if it is empty and has no base fee', undefined, [], 0n],
  ['0, where gas is free', 0n, [{ from: '0xb', gasPrice: 0n }, user], 0n],
  ["not that of its producer's free transaction", 0n, [{ from: '0xA', gasPrice: 0n }, user], 3n],
  ["not that of the OP Stack's deposit", 0n, [{ type: 0x7en }, user], 3n],
  ["not that of Arbitrum's messages", 10n, [{ type: 0x6an, gasPrice: 0n }, { type: 0x68n, gasPrice: 10n }, user], 13n],
  ['never under the base fee', 10n, [{ type: 0n, gasPrice: 0n }], 10n],
])("a block's price is %s", (_, baseFeePerGas, transactions, price) => {
  expect(priceOfBlock({ baseFeePerGas, miner: '0xa', transactions })).toBe(price)
})

test('a percentile is the nearest rank, and gets into at least that share of blocks', () => {
  for (const count of [1, 3, 7, 100, 200]) {
    const prices = Array.from({ length: count }, (_, index) => BigInt(count - index))
    for (let percent = 1; percent <= 100; percent++) {
      const price = percentileOf(prices, percent)
      expect(price).toBe((BigInt(count * percent) + 99n) / 100n)
      expect(shareOfBlocks(prices, price)).toBeGreaterThanOrEqual(percent)
      expect(shareOfBlocks(prices, price - 1n)).toBeLessThan(percent)
    }
  }
})

test('no prices, or a percentile out of range, are refused', () => {
  expect(() => percentileOf([], 50)).toThrow('no prices')
  expect(() => shareOfBlocks([], 1n)).toThrow('no prices')
  for (const percent of [0, 101, Number.NaN]) expect(() => percentileOf([1n], percent)).toThrow('up to 100')
})
