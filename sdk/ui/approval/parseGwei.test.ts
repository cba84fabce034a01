import { expect, test } from 'vitest'
import { parseGwei } from './parseGwei.ts'

test('a price is read as people type it', () => {
  for (const text of ['1.5', ' 1,5 ', '1.5 Gwei', '１.５', '1.500']) expect(parseGwei(text, 'It')).toBe(1_500_000_000n)
  expect(parseGwei('0,001', 'It')).toBe(1_000_000n)
  expect(parseGwei('.5', 'It')).toBe(500_000_000n)
})

test('a price that is unclear or no number is refused', () => {
  expect(() => parseGwei('1,000', 'The tip')).toThrow('The tip "1,000" can be read two ways')
  for (const text of ['', '-1', '1e9', '0x1', '1.0000000001', '1,000.5', '1 000']) {
    expect(() => parseGwei(text, 'The tip')).toThrow('The tip must be a number')
  }
})
