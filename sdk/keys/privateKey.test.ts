import { inspect } from 'node:util'
import { expect, test } from 'vitest'
import { keyFromPrivateKey } from './privateKey.ts'

const digits = 'ac0974bec39a17e36ba4a6b4d238ff944bacb478cbed5efcae784d7bf4f2ff80'

test.each([
  ['without its 0x', digits],
  ['with a line break', `0x${digits}\n`],
  ['cut short', `0x${digits.slice(0, -1)}`],
  ['of zero', `0x${'0'.repeat(64)}`],
  ["past the curve's order", `0x${'f'.repeat(64)}`],
])('a private key %s is refused, and not quoted', async (_, secret) => {
  const error = await (async () => keyFromPrivateKey(secret))().catch((refusal) => refusal)
  expect(error.message).toMatch(/^A private key is 0x and 64 hex digits/)
  expect(inspect(error)).not.toContain(digits.slice(0, 16))
})
