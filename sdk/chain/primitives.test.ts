import { expect, test } from 'vitest'
import { formatAmount, parseAddress, roundAmount, toQuantity } from './primitives.ts'

const address = '0xf39Fd6e51aad88F6F4ce6aB8827279cffFb92266'

test.each([address.toLowerCase(), address.toUpperCase(), ` ${address}\n`])('%j is checksummed', (text) => {
  expect(parseAddress(text)).toBe(address)
})

test('a wrong checksum and a wrong length are told apart', () => {
  expect(() => parseAddress(address.replace('F', 'f'))).toThrow('The checksum of')
  expect(() => parseAddress(address.slice(0, -1))).toThrow('0x and 40 hex digits')
})

test('a cost is never rounded down, nor a balance up', () => {
  expect(roundAmount(123_001n, 3, 'up')).toBe(124_000n)
  expect(roundAmount(123_000n, 3, 'up')).toBe(123_000n)
  expect(roundAmount(123_999n, 3, 'down')).toBe(123_000n)
  expect(roundAmount(7n, 3, 'up')).toBe(7n)
})

test('amounts and quantities are exact', () => {
  expect([0n, 1n, 10n ** 19n].map((wei) => formatAmount(wei))).toEqual(['0', '0.000000000000000001', '10'])
  expect(toQuantity(2n ** 64n)).toBe('0x10000000000000000')
  expect(() => toQuantity(-1n)).toThrow('negative')
})
