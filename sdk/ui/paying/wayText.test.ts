import { expect, test } from 'vitest'
import { costText } from './wayText.ts'

test('a price is stated as a bound only where it is one', () => {
  const most = { token: '0x', symbol: 'TDOL', decimals: 0, amount: 2n }
  const couldTake = [{ ...most, amount: 500n }]
  expect(costText({ type: 'free', couldTake: [] }, 'ETH')).toBe('Free')
  expect(costText({ type: 'token', most, couldTake: [] }, 'ETH')).toBe('Up to 2 TDOL')
  expect(costText({ type: 'free', couldTake }, 'ETH')).toBe('Quoted as free, but could take more')
  expect(costText({ type: 'token', most, couldTake }, 'ETH')).toBe('Quoted at 2 TDOL, but could take more')
})
