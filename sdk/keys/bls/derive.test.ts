import { secp256k1 } from '@noble/curves/secp256k1.js'
import { concat, getBytes, Wallet } from 'ethers'
import { expect, test } from 'vitest'
import { digestOf, keyFromPrivateKey } from '../index.ts'
import { blsKeyFromPhrase, blsKeyFromSigner } from './index.ts'

const phrase = 'test test test test test test test test test test test junk'
const signer = keyFromPrivateKey(Wallet.fromPhrase(phrase).privateKey)

test('the keys of a phrase and of a signer never change, or their accounts would be lost', async () => {
  const keys = [blsKeyFromPhrase(phrase, 0), blsKeyFromPhrase(phrase, 1), await blsKeyFromSigner(signer)]
  expect(keys.map(({ id }) => id)).toMatchInlineSnapshot(`
    [
      "0x5385f9C37b52C38f3283fD3EcF4847C22179c776",
      "0x3e2e9dDDB69a611D7163A8A2474caf447e7121Ca",
      "0x516Dffd4f1d49198038708D121a692FfC5E08346",
    ]
  `)
})

test('a phrase as people type it gives the same key', () => {
  expect(blsKeyFromPhrase(` ${phrase.toUpperCase().replaceAll(' ', ' \r\n')} `, 0).id).toBe(
    blsKeyFromPhrase(phrase, 0).id,
  )
})

test.each([-1, 0.5, 2 ** 32])('position %d is refused', (position) => {
  expect(() => blsKeyFromPhrase(phrase, position)).toThrow('position must be a whole number')
})

test('a signer that writes v as 0 or 1 gives the same key', async () => {
  const sign = async (signable) => (await signer.sign(signable)).replace(/1b$/, '00').replace(/1c$/, '01')
  expect((await blsKeyFromSigner({ id: signer.id, sign })).id).toBe((await blsKeyFromSigner(signer)).id)
})

test('a signer that signs at random is refused, since the key could not be made again', async () => {
  async function sign(signable) {
    const options = { prehash: false, extraEntropy: true, format: 'recovered' }
    const signature = secp256k1.sign(
      getBytes(digestOf(signable)),
      getBytes(Wallet.fromPhrase(phrase).privateKey),
      options,
    )
    return concat([signature.slice(1), signature.slice(0, 1)])
  }
  await expect(blsKeyFromSigner({ id: signer.id, sign })).rejects.toThrow('differently each time')
  const { id } = await blsKeyFromSigner(signer)
  await expect(blsKeyFromSigner({ id: signer.id, sign }, id)).rejects.toThrow(`no longer makes the BLS key ${id}`)
})

test("another signer's signature makes no key", async () => {
  const other = keyFromPrivateKey(Wallet.createRandom().privateKey)
  await expect(blsKeyFromSigner({ id: signer.id, sign: other.sign })).rejects.toThrow(`signed as ${other.id}`)
})
