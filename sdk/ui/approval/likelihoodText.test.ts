import { expect, test } from 'vitest'
import { blocksNote, bundlerNote } from './likelihoodText.ts'

const blocks = Array.from({ length: 200 }, (_, place) => ({ baseFee: 0n, least: BigInt(place + 1) }))
const fees = (maxFeePerGas, maxPriorityFeePerGas = maxFeePerGas) => ({ maxFeePerGas, maxPriorityFeePerGas })

test('a share is never rounded to all or to none, and a low one warns', () => {
  expect([199n, 50n, 49n, 1n].map((price) => blocksNote(blocks, fees(price)))).toEqual([
    { text: 'Enough for 99% of the last 200 blocks.' },
    { text: 'Enough for 25% of the last 200 blocks.' },
    { text: 'Would rarely get in: 24% of the last 200 blocks.', isWarning: true },
    { text: 'Would rarely get in: under 1% of the last 200 blocks.', isWarning: true },
  ])
  expect(blocksNote([], fees(1n))).toEqual({ text: 'The node did not say what recent blocks took.' })
})

test("a price below the bundler's names a figure that is enough", () => {
  const least = fees(2_341_000_000n, 1_000_000_000n)
  expect(bundlerNote(fees(2_000_000_000n), least).text).toBe('The bundler may want a price of 2.35 gwei.')
  expect(bundlerNote(fees(3_000_000_000n, 5n), least).text).toBe('The bundler may want a tip of 1 gwei.')
  expect(bundlerNote(least, least)).toBeUndefined()
})
