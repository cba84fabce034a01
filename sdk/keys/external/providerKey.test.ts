import { id, N, toBeHex } from 'ethers'
import { expect, test } from 'vitest'
import { scriptedWallet } from '../../../test/scriptedWallet.ts'
import { hashToSign, orderToSign } from '../../../test/signables.ts'
import type { Hex } from '../../chain/index.ts'
import { connectSigner, type Eip1193Provider, keyFromPrivateKey, providerKey } from '../index.ts'
import { signWithProvider } from './providerKey.ts'

const secret = id('wallet') as Hex
const twin = keyFromPrivateKey(secret)
const stranger = keyFromPrivateKey(id('stranger') as Hex)

/** Offers the right account, and gives `answer` for a signature. */
const answering = (answer: unknown): Eip1193Provider => ({
  request: async ({ method }) => (method === 'eth_requestAccounts' ? [twin.id] : answer),
})

test('connecting gives the checksummed account', async () => {
  expect(await connectSigner(scriptedWallet(secret))).toBe(twin.id)
})

test.each([[[]], [null], [['0x12']]])('the accounts %j are refused', async (accounts) => {
  await expect(connectSigner({ request: async () => accounts })).rejects.toThrow('offered no account')
})

test.each([hashToSign, orderToSign()])('a $type is signed as the bare key would sign it', async (signable) => {
  expect(await providerKey(scriptedWallet(secret), twin.id).sign(signable)).toBe(await twin.sign(signable))
})

test('the chain is switched only when the typed data needs it', async () => {
  const wallet = scriptedWallet(secret)
  for (const signable of [hashToSign, orderToSign(), orderToSign()]) await signWithProvider(wallet, twin.id, signable)
  expect(wallet.asked.filter((method) => method === 'wallet_switchEthereumChain')).toHaveLength(1)
})

test('a chain that the wallet does not know is named', async () => {
  const signing = signWithProvider(scriptedWallet(secret), twin.id, orderToSign('0x', 1689))
  await expect(signing).rejects.toThrow('does not know chain 1689')
})

test('the wrong account is named before anything is signed', async () => {
  const wallet = scriptedWallet(secret)
  await expect(providerKey(wallet, stranger.id).sign(hashToSign)).rejects.toThrow(`${twin.id}, not ${stranger.id}`)
  expect(wallet.asked).toEqual(['eth_requestAccounts'])
})

test('a refusal gets a sentence, and keeps its code', async () => {
  await expect(connectSigner(Object.assign(scriptedWallet(secret), { isRejecting: true }))).rejects.toMatchObject({
    message: 'The request was rejected in the other wallet.',
    cause: { code: 4001 },
  })
})

test('a v of 0 or 1 and a high s are mended', async () => {
  for (const bytes of ['0x01', '0x02', '0x03', '0x04'] as const) {
    const good = await twin.sign({ type: 'message', bytes })
    const parity = good.endsWith('1b') ? 0 : 1
    const high = `${good.slice(0, 66)}${toBeHex(N - BigInt(`0x${good.slice(66, 130)}`), 32).slice(2)}`
    for (const odd of [`${good.slice(0, 130)}0${parity}`, `${high}0${1 - parity}`, `${high}${parity ? '1b' : '1c'}`]) {
      expect(await providerKey(answering(odd), twin.id).sign({ type: 'message', bytes })).toBe(good)
    }
  }
})

test("another key's signature is refused", async () => {
  const key = providerKey(answering(await stranger.sign(hashToSign)), twin.id)
  await expect(key.sign(hashToSign)).rejects.toThrow(`signed as ${stranger.id}, not as ${twin.id}`)
})

test("a contract wallet's signature comes back untouched, but is no plain key's", async () => {
  const proof = `0x${'12'.repeat(200)}`
  expect(await signWithProvider(answering(proof), twin.id, hashToSign)).toBe(proof)
  await expect(providerKey(answering(proof), twin.id).sign(hashToSign)).rejects.toThrow('a contract?')
})

test('an answer that is not bytes is refused', async () => {
  await expect(signWithProvider(answering({}), twin.id, hashToSign)).rejects.toThrow('did not answer with a signature')
})
