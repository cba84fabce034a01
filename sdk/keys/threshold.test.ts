import { toBeHex } from 'ethers'
import fc from 'fast-check'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { startTestNode } from '../../test/devnet.ts'
import { createNodeClient, zeroAddress } from '../chain/index.ts'
import { estimationOf } from './estimation.ts'
import {
  combineSignatures,
  describeThreshold,
  keyFromPrivateKey,
  thresholdKey,
  verifierAddresses,
  verifyKeySignature,
} from './index.ts'
import { deployVerifiers } from './verifiers.ts'

const message = { type: 'message', bytes: '0xbeef' }
const keys = Array.from({ length: 17 }, (_, index) => keyFromPrivateKey(toBeHex(index + 1, 32)))
const members = keys.map(({ id }) => ({ kind: 'paper', id }))
const [alice, bob, carol, dave] = keys
const twoOfThree = describeThreshold(2, members.slice(0, 3))
let anvil
let node

beforeAll(async () => {
  anvil = await startTestNode()
  node = createNodeClient(anvil.nodeUrl)
  await deployVerifiers(anvil.signer)
})
afterAll(() => anvil.stop())

test("the verifiers land on the addresses that keys' ids are made from", async () => {
  expect(await deployVerifiers(anvil.signer)).toEqual(verifierAddresses)
})

test("a group's id follows from its threshold and members, in any order", () => {
  const shuffled = fc.shuffledSubarray(members.slice(0, 16), { minLength: 16 })
  const expected = describeThreshold(3, members.slice(0, 16))
  fc.assert(
    fc.property(shuffled, (order) => describeThreshold(3, order).id === expected.id),
    { seed: 1 },
  )
  expect(describeThreshold(4, members.slice(0, 16)).id).not.toBe(expected.id)
})

test.each([
  [0, members.slice(0, 3), 'from 1 to 3; this is 0'],
  [4, members.slice(0, 3), 'from 1 to 3; this is 4'],
  [1.5, members.slice(0, 3), 'a whole number'],
  [1, [], '1 to 16 members; this has 0'],
  [1, members, '1 to 16 members; this has 17'],
  [1, [members[0], { kind: 'remote', id: alice.id.toLowerCase() }], 'is listed twice'],
  [1, [{ kind: 'remote', id: zeroAddress }], 'The zero address cannot be a member'],
])('a bad group is refused with the reason: %#', (threshold, list, reason) => {
  expect(() => describeThreshold(threshold, list)).toThrow(reason)
})

test('any two of three sign, and so do all three', async () => {
  for (const signers of [
    [alice, bob],
    [carol, alice],
    [bob, carol],
    [carol, bob, alice],
  ]) {
    const signatures = {}
    for (const key of signers) signatures[key.id.toLowerCase()] = await key.sign(message)
    expect(await verifyKeySignature(node, twoOfThree.id, message, combineSignatures(twoOfThree, signatures))).toBe(true)
  }
})

test("neither a stranger's signature nor a member's second counts", async () => {
  const signature = await alice.sign(message)
  const signatures = { [alice.id]: signature, [alice.id.toLowerCase()]: signature, [dave.id]: await dave.sign(message) }
  expect(() => combineSignatures(twoOfThree, signatures)).toThrow('2 of the 3 members must sign; signed so far: 1.')
  expect(() => thresholdKey(twoOfThree, [alice, alice])).toThrow('2 of the 3 members must sign')
  expect(() => thresholdKey(twoOfThree, [alice, dave])).toThrow(`${dave.id} is not a member`)
})

test("a group's stub is invalid, and as long as its signature", async () => {
  const key = thresholdKey(twoOfThree, [carol, alice])
  expect(await key.sign(message)).toHaveLength(key.stubSignature.length)
  expect(estimationOf(twoOfThree, { precompile: true }).stubSignature).toHaveLength(key.stubSignature.length)
  expect(await verifyKeySignature(node, key.id, message, key.stubSignature)).toBe(false)
})

test("a group's estimate takes its dearest members", () => {
  const stranger = { kind: 'remote', id: dave.id }
  const extraOf = (descriptor) => estimationOf(descriptor, { precompile: true }).extraVerificationGas
  expect(extraOf(describeThreshold(1, [...members.slice(0, 3), stranger]))).toBe(extraOf(stranger))
  expect(extraOf(twoOfThree)).toBe(0n)
})

test('the chain refuses another key, another message, the zero id and malformed signatures', async () => {
  const signature = await alice.sign(message)
  expect(await verifyKeySignature(node, alice.id, message, signature)).toBe(true)
  expect(await verifyKeySignature(node, bob.id, message, signature)).toBe(false)
  expect(await verifyKeySignature(node, alice.id, { ...message, bytes: '0x00' }, signature)).toBe(false)
  expect(await verifyKeySignature(node, zeroAddress, message, toBeHex(0, 65))).toBe(false)
  for (const malformed of ['0x', '0x71', '0x79', `0x${'79'.repeat(70_000)}`]) {
    expect(await verifyKeySignature(node, alice.id, message, malformed)).toBe(false)
  }
})
