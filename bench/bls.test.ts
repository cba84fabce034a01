import { expect, test } from 'vitest'
import { measure } from './bls.ts'

test('token transfers land through every layer, and compressed ones stay within their bytes', async () => {
  const { bytesPerExtraOperation, bytesPerOperationAt20 } = await measure([1, 20])
  expect(bytesPerExtraOperation).toBeLessThanOrEqual(22)
  expect(bytesPerOperationAt20).toBeLessThanOrEqual(33)
})
