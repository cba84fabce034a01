import { expect, test } from 'vitest'
import { formatDuration } from '../parts/duration.ts'
import { parseAllowance, parseDelay } from './terms.ts'

test('numbers are read as people type them', () => {
  expect(['3', ' 1.5 ', '0,5', '.5', '−1', '0', '0.000001'].map((text) => parseDelay(text, 86_400))).toEqual([
    259_200, 129_600, 43_200, 43_200, -86_400, 0, 1,
  ])
  expect(['0.01', '0,010', '2.'].map(parseAllowance)).toEqual([10n ** 16n, 10n ** 16n, 2n * 10n ** 18n])
})

test('an ambiguous or malformed number is never guessed', () => {
  expect(() => parseDelay('1,000', 1)).toThrow('can be read two ways')
  for (const text of ['', 'three', '1e3', '1.2.3']) expect(() => parseDelay(text, 1)).toThrow('must be a number')
  expect(() => parseAllowance('0.0000000001')).toThrow('at most 9 decimals')
})

test('a duration shows its two largest units', () => {
  expect([0, 1, 3661, 86_399, 86_401, 365 * 86_400].map(formatDuration)).toEqual([
    'no time',
    '1 second',
    '1 hour 1 minute',
    '23 hours 59 minutes',
    '1 day',
    '365 days',
  ])
})
