import { inspect } from 'node:util'
import { mnemonicToAccount } from 'viem/accounts'
import { expect, test } from 'vitest'
import { generatePhrase, keysFromPhrase } from './phrase.ts'

test("a phrase's keys and signatures are the ones that viem derives", async () => {
  const phrase = generatePhrase()
  for (const addressIndex of [0, 1, 7]) {
    const key = keysFromPhrase(phrase)(addressIndex)
    const judge = mnemonicToAccount(phrase, { addressIndex })
    expect(key.id).toBe(judge.address)
    expect(await key.sign({ type: 'message', bytes: '0xbeef' })).toBe(
      await judge.signMessage({ message: { raw: '0xbeef' } }),
    )
  }
})

test('logging a key shows no secret', () => {
  const key = keysFromPhrase(`${'test '.repeat(11)}junk`)(0)
  expect(key.id).toBe('0xf39Fd6e51aad88F6F4ce6aB8827279cffFb92266')
  expect(inspect(key, { depth: 9, showHidden: true })).not.toContain('ac0974bec39a17e3')
})

test.each([-1, 0.5, 2 ** 31, undefined])('there is no key at position %s', (position) => {
  expect(() => keysFromPhrase(generatePhrase())(position)).toThrow('from 0 and below 2^31')
})
