import { AbiCoder, concat, dataSlice } from 'ethers'
import * as v from 'valibot'
import { afterAll, afterEach, beforeAll, beforeEach, expect, test, vi } from 'vitest'
import { startTestNode } from '../../test/devnet.ts'
import { installAuthenticator, serialiseAtLength } from '../../test/softwareAuthenticator.ts'
import { createNodeClient } from '../chain/index.ts'
import { keyDescriptor } from './descriptor.ts'
import { createPasskey, digestOf, findPasskey, passkeyKey, verifierAddresses, verifyKeySignature } from './index.ts'
import { deployVerifiers } from './verifiers.ts'

const message = { type: 'message', bytes: '0xbeef' }
let anvil
let node
let device

beforeAll(async () => {
  anvil = await startTestNode()
  node = createNodeClient(anvil.nodeUrl)
  await deployVerifiers(anvil.signer)
})
afterAll(() => anvil.stop())
beforeEach(() => {
  device = installAuthenticator()
})
afterEach(() => vi.unstubAllGlobals())

const newKey = async (precompile = true) => passkeyKey(await createPasskey('Laptop'), { precompile })
const chainAccepts = async (key) => verifyKeySignature(node, key.id, message, await key.sign(message))

test('a new passkey is discoverable, verifies its user, names no relying party and overwrites no other', async () => {
  const descriptor = await createPasskey('Laptop')
  await createPasskey('Laptop')
  expect(v.parse(keyDescriptor, descriptor)).toEqual(descriptor)
  const [first, second] = device.prompts
  expect(first.authenticatorSelection).toMatchObject({ residentKey: 'required', userVerification: 'required' })
  expect(first.rp).not.toHaveProperty('id')
  expect(first.user.id).not.toEqual(second.user.id)
})

test('one id signs by either route, whichever twin of a signature the authenticator gives', async () => {
  const descriptor = await createPasskey('Laptop')
  for (let round = 0; round < 24; round++) {
    const key = passkeyKey(descriptor, { precompile: round % 2 === 0 })
    expect(key.id).toBe(descriptor.id)
    expect(await chainAccepts(key)).toBe(true)
  }
})

test('client data in another order, after text of several bytes a letter, is accepted', async () => {
  device.serialise = ({ type, challenge }) => JSON.stringify({ note: 'ключ', challenge, type })
  expect(await chainAccepts(await newKey())).toBe(true)
})

test.each([true, false])('the stub is invalid, and as long and as costly as any signature: %s', async (precompile) => {
  device.serialise = serialiseAtLength
  const key = await newKey(precompile)
  async function gasOf(signature) {
    const parts = [dataSlice(signature, 20, 84), digestOf(message), dataSlice(signature, 84, -3)]
    const args = AbiCoder.defaultAbiCoder().encode(['bytes', 'bytes32', 'bytes'], parts)
    const call = { to: verifierAddresses.passkeyVerifier, data: concat(['0x024ad318', args]) }
    return BigInt((await node.rpc('debug_traceCall', [call, 'latest', { tracer: 'callTracer' }], v.any())).gasUsed)
  }

  expect(await verifyKeySignature(node, key.id, message, key.stubSignature)).toBe(false)
  const stubGas = await gasOf(key.stubSignature)
  for (let round = 0; round < 20; round++) {
    const signature = await key.sign(message)
    expect(signature.length).toBeLessThanOrEqual(key.stubSignature.length)
    expect(await gasOf(signature)).toBeLessThanOrEqual(stubGas)
  }
})

test('a blank device finds a passkey again from two assertions', async () => {
  for (let round = 0; round < 8; round++) {
    const descriptor = await createPasskey('Laptop')
    expect(await findPasskey()).toEqual(descriptor)
  }
})

test('an answer from another passkey is refused', async () => {
  const [first, second] = [await createPasskey('First'), await createPasskey('Second')]
  const answers = [first, second, second].map(({ credentialId }) => credentialId.slice(2))
  device.choose = () => answers.shift()
  await expect(findPasskey()).rejects.toThrow('came from different passkeys')
  await expect(passkeyKey(first, { precompile: true }).sign(message)).rejects.toThrow(`is not the key ${first.id}`)
})

test('a passkey that does not verify its user is refused, when made and when used', async () => {
  const key = await newKey()
  device.flags = 0x01
  await expect(key.sign(message)).rejects.toThrow('did not ask for a PIN or biometrics')
  await expect(createPasskey('Laptop')).rejects.toThrow('did not ask for a PIN or biometrics')
})

test.each([
  ['NotAllowedError', 'cancelled or timed out'],
  ['NotSupportedError', 'cannot make a passkey'],
  ['SecurityError', 'do not work at this address'],
  ['UnknownError', 'The passkey request failed: why'],
])("the browser's %s becomes a sentence", async (name, sentence) => {
  navigator.credentials.create = () => Promise.reject(new DOMException('why', name))
  await expect(createPasskey('Laptop')).rejects.toMatchObject({
    name: 'PasskeyError',
    message: expect.stringContaining(sentence),
    cause: { name },
  })
})

test('a place without WebAuthn says so', async () => {
  vi.stubGlobal('navigator', {})
  await expect(findPasskey()).rejects.toThrow('Passkeys are not available here.')
})
