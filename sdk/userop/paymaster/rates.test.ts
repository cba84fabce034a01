import fc from 'fast-check'
import { expect, test } from 'vitest'
import { formatAmount } from '../../chain/index.ts'
import { highestRate, scaleUp, withPremium } from './rates.ts'

test.each([
  [0.1, 18, 10n ** 17n],
  [2500.5, 6, 2_500_500_000n],
  [1.1, 2, 110n],
  [1e-7, 18, 10n ** 11n],
  [1e21, 0, 10n ** 21n],
  [0.001, 2, 1n],
  [0, 6, 0n],
])('a price of %d with %d decimals is the rate %d', (price, decimals, rate) => {
  expect(scaleUp(price, decimals)).toBe(rate)
})

test('a rate that went through a double comes back within rounding', () => {
  const check = (rate, decimals) => {
    const back = scaleUp(Number(formatAmount(rate, decimals)), decimals)
    return rate <= highestRate(back) && back <= highestRate(rate)
  }
  const nearRound = fc.tuple(fc.bigInt(1n, 9999n), fc.bigInt(0n, 9n)).map(([head, tail]) => head * 10n ** 18n + tail)
  const rates = fc.oneof(fc.bigInt(1n, 2n ** 128n - 1n), nearRound)
  fc.assert(fc.property(rates, fc.integer({ min: 0, max: 18 }), check), { seed: 1, numRuns: 2000 })
})

test('a premium is exact, and rounded up', () => {
  expect(withPremium(1000n, 7)).toBe(1070n)
  expect(withPremium(1000n, 0.1)).toBe(1001n)
  expect(withPremium(3n, 10)).toBe(4n)
})
