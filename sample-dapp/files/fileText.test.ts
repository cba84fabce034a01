import { expect, test } from 'vitest'
import { formatSize, visibleName } from './fileText.ts'

test.each([
  [0, '0 bytes'],
  [1, '1 byte'],
  [1532, '1.5 kB (1,532 bytes)'],
  [999_999, '1.0 MB (999,999 bytes)'],
  [5_000_000_000, '5.0 GB (5,000,000,000 bytes)'],
])('a size of %i reads as %s', (size, text) => {
  expect(formatSize(size)).toBe(text)
})

test('a name cannot reverse or break its own text', () => {
  expect(visibleName('invoice\u202Efdp.exe\nSigned')).toBe('invoice\uFFFDfdp.exe\uFFFDSigned')
})

test('names in any script are left alone', () => {
  expect(visibleName('عقد 契約 été.pdf')).toBe('عقد 契約 été.pdf')
})
