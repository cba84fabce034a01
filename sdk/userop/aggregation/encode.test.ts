import { concat, dataLength, dataSlice, Interface, id, toBeHex, ZeroHash } from 'ethers'
import fc from 'fast-check'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { deployEntryPoints } from '../../../services/devnet/deployEntryPoints.ts'
import { DEVNET_CHAIN_ID } from '../../../services/devnet/startNode.ts'
import { arbitraryBundles, commonAddresses } from '../../../test/arbitraryBundles.ts'
import { startTestNode, type TestNode } from '../../../test/devnetNode.ts'
import { accountAddress, deployContracts, factoryAddress, ownerIntent } from '../../account/index.ts'
import { erc20 } from '../../assets/index.ts'
import { type Address, createNodeClient, defineContract, type Hex, type NodeClient } from '../../chain/index.ts'
import { blsSignature } from '../../keys/bls/format.ts'
import { aggregateProofs, blsKey } from '../../keys/bls/index.ts'
import { readBlsSignature } from '../../keys/index.ts'
import { draftOperation, salted } from '../build.ts'
import {
  aggregationAddresses,
  type Bundle,
  type BundleCall,
  deployAggregation,
  encodeAggregated,
  encodeCompressed,
  encodeExpanded,
  type Operation,
  type Registrations,
  readRegistrations,
  registrationCalls,
  toSignable,
} from '../index.ts'
import { addressRegistryAbi, decompressorAbi, expanderAbi } from './contracts.generated.ts'

const reader = new Interface(decompressorAbi)
const registry = defineContract(addressRegistryAbi)
const errors = new Interface([
  ...[...decompressorAbi, ...addressRegistryAbi].filter(({ type }) => type === 'error'),
  'error Overflow()',
  'error FailedOp(uint256, string)',
  'error SignatureValidationFailed(address)',
])
const keyNamed = (name: string) => blsKey(toBeHex(BigInt(id(name)) >> 8n, 32) as Hex)
const commonKeys = ['a', 'b', 'c'].map((name) => keyNamed(name).publicKey)
const [, alice, bob, token] = commonAddresses as [Address, Address, Address, Address]
const none: Registrations = { addresses: new Map(), keys: new Map() }
const proof: Hex = `0x${'ab'.repeat(96)}`

let anvil: TestNode
let node: NodeClient
let from: Address

beforeAll(async () => {
  anvil = await startTestNode()
  node = createNodeClient(anvil.nodeUrl)
  from = anvil.signer.address as Address
  await deployEntryPoints(anvil.signer, ['0.7', '0.8'])
  await deployContracts(anvil.signer)
  await deployAggregation(anvil.signer)

  // Indexes on either side of a page's end, and of the last that fits three bytes.
  for (const [place, count] of [0, 2 ** 16 - 3, 127 * 2 ** 16 - 3].entries()) {
    await cheat('anvil_setStorageAt', aggregationAddresses.addressRegistry, ZeroHash, toBeHex(count, 32))
    const signature = blsSignature(commonKeys[place] as Hex, '0x')
    await register(commonAddresses.slice(4 * place, 4 * place + 4).map((sender) => plain({ sender, signature })))
  }
})
afterAll(() => anvil.stop())

function cheat(method: string, ...params: unknown[]): Promise<unknown> {
  return anvil.signer.provider.send(method, params)
}

async function send(call: BundleCall): Promise<void> {
  expect(await cheat('eth_sendTransactionSync', { from, ...call })).toMatchObject({ status: '0x1' })
}

async function register(operations: readonly Operation[]): Promise<Registrations> {
  for (const call of registrationCalls(operations, await readRegistrations(node, operations))) await send(call)
  return readRegistrations(node, operations)
}

function plain(fields: Partial<Operation> = {}): Operation {
  return {
    sender: alice,
    nonce: 5n,
    callData: '0x',
    verificationGasLimit: 400_000n,
    callGasLimit: 60_000n,
    preVerificationGas: 90_000n,
    maxPriorityFeePerGas: 10n ** 9n,
    maxFeePerGas: 2n * 10n ** 9n,
    signature: blsSignature(commonKeys[0] as Hex, '0x'),
    ...fields,
  }
}

function bundleOf(...operations: Operation[]): Bundle {
  return { version: '0.7', operations, proof, beneficiary: from, from }
}

async function decoded({ to, data }: BundleCall, sender?: Address): Promise<BundleCall> {
  const answer = await node.call({ from: sender, to, data: reader.encodeFunctionData('decode', [data]) as Hex })
  const [entryPoint, call] = reader.decodeFunctionResult('decode', answer)
  return { to: entryPoint, data: call }
}

function refusal(attempt: Promise<unknown>): Promise<string> {
  return attempt.then(
    () => 'accepted',
    ({ data }) => {
      const error = errors.parseError(data)
      return `${error?.name}(${error?.args.join(', ')})`
    },
  )
}

/** New accounts' first operations, each of which pays `recipient` 7 wei. */
async function signedBundle(name: string, version: Bundle['version'], recipient: Address): Promise<Bundle> {
  const operations: Operation[] = []
  const proofs: Hex[] = []
  for (const key of [keyNamed(`${name} 1`), keyNamed(`${name} 2`)]) {
    const origin = { factory: factoryAddress, firstOwner: key.id, index: 0n }
    await cheat('anvil_setBalance', accountAddress(origin), toBeHex(10n ** 18n))
    const intent = ownerIntent(origin, [{ to: recipient, value: 7n, data: '0x' }], '0x')
    const { sender, nonce, factory, factoryData, callData } = await draftOperation({ node, version }, intent)
    const signature = blsSignature(key.publicKey, '0x')
    const operation = salted(plain({ sender, nonce, factory, factoryData, callData, signature }))
    const signed = await key.sign(toSignable(operation, { version, chainId: DEVNET_CHAIN_ID }))
    operations.push(operation)
    proofs.push(readBlsSignature(signed)?.proof as Hex)
  }
  return { version, operations, proof: aggregateProofs(proofs), beneficiary: from, from }
}

const newAddress = (name: string): Address => dataSlice(id(name), 12) as Address

test('the contracts are deployed once, and no function of theirs begins like a bundle', async () => {
  const block = await node.blockNumber()
  expect(await deployAggregation(anvil.signer)).toEqual(aggregationAddresses)
  expect(await node.blockNumber()).toBe(block)
  for (const abi of [expanderAbi, decompressorAbi]) {
    new Interface(abi).forEachFunction(({ selector }) => expect(selector).not.toMatch(/^0x0[4-7]/))
  }
})

describe.each([
  { layer: 'expanded', encode: async (bundle: Bundle) => encodeExpanded(bundle) },
  {
    layer: 'compressed',
    encode: async (bundle: Bundle) => encodeCompressed(bundle, await readRegistrations(node, bundle.operations)),
  },
])('a bundle that is $layer', ({ layer, encode }) => {
  test('decodes to the very call that it stands for', async () => {
    const property = fc.asyncProperty(arbitraryBundles(commonKeys, 16), async (bundle) => {
      expect(await decoded(await encode(bundle), bundle.from)).toEqual(encodeAggregated(bundle))
    })
    await fc.assert(property, { seed: 4337, numRuns: 60, endOnFailure: true })
  })

  test('is refused when cut anywhere, or followed by anything', async () => {
    const bundles = arbitraryBundles(commonKeys, 3).filter(({ operations }) => operations.length > 1)
    const property = fc.asyncProperty(bundles, async (bundle) => {
      const { to, data } = await encode(bundle)
      const sent = (bytes: string): Promise<string> => refusal(node.call({ to, data: bytes as Hex }))
      const cuts = Array.from({ length: dataLength(data) }, (_, length) => data.slice(0, 2 + 2 * length))
      const refusals = new Set<string>()
      while (cuts.length > 0) for (const one of await Promise.all(cuts.splice(0, 50).map(sent))) refusals.add(one)
      expect([...refusals]).toEqual(['Truncated()'])
      expect(await sent(`${data}00`)).toBe('TrailingBytes(1)')
    })
    await fc.assert(property, { seed: 4337, numRuns: layer === 'expanded' ? 2 : 4, endOnFailure: true })
  })

  test.each(['0.7', '0.8'] as const)(
    'lands on v%s, pays its beneficiary and leaves nothing behind',
    async (version) => {
      const name = `${layer} ${version}`
      const [recipient, beneficiary] = [newAddress(name), newAddress(`fees ${name}`)]
      const bundle = { ...(await signedBundle(name, version, recipient)), beneficiary }
      await register(bundle.operations.slice(1))
      const call = await encode(bundle)

      const forged = await encode({ ...bundle, operations: bundle.operations.slice(1) })
      expect(await refusal(node.call({ from, ...forged }))).toMatch(/^SignatureValidationFailed/)
      await expect(node.call({ from, ...call, value: 1n })).rejects.toThrow(/revert/)
      const toItself = await encode({ ...bundle, beneficiary: call.to })
      expect(await refusal(node.call({ from, ...toItself }))).toMatch(/AA91/)

      await send(call)
      expect(await node.getBalance(recipient)).toBe(14n)
      expect(await node.getBalance(beneficiary)).toBeGreaterThan(0n)
      expect(await node.getBalance(call.to)).toBe(0n)
      expect(await refusal(node.call({ from, ...call }))).toBe('FailedOp(0, AA10 sender already constructed)')
    },
  )
})

test('a registered transfer is written as docs/bls/encoding.md shows', async () => {
  const data = erc20.encodeCall('transfer', [bob, 12_500_000n])
  const { callData } = ownerIntent(
    { factory: factoryAddress, firstOwner: alice, index: 0n },
    [{ to: token, value: 0n, data }],
    '0x',
  )
  const bundle = bundleOf(plain({ callData }))
  const tables = ['0x01', '0x98b500', '0x83d460', '0x2101', '0x4900', '0x4a00', '0x01', '0x010004']
  const operation = ['0x40', '0x010002', '0x05', '0x000000', '0x010003', '0x2d0f', '0x010005']
  expect(encodeCompressed(bundle, await readRegistrations(node, bundle.operations)).data).toBe(
    concat(['0x04', proof, ...tables, '0x01', ...operation]),
  )
})

const most = `8f${'ff'.repeat(35)}7f`
const terms = '01 00 00 0000 0000 0000'
test.each([
  ['more terms than bytes', '8fffffff7f', 'Truncated()'],
  ['more operations than bytes', '00 00 8fffffff7f', 'Truncated()'],
  ['more calls than bytes', `${terms} 00 01 10 010002 00 000000 8fffffff7f`, 'Truncated()'],
  ['more call data than bytes', `${terms} 00 01 00 010002 00 000000 8fffffff7f`, 'Truncated()'],
  ['a length of 2^256 - 1', most, 'Overflow()'],
  ['a number of 2^256', `01 90${'80'.repeat(35)}00`, 'NumberTooLarge()'],
  ['an amount past 2^256', `01 00 00 08 ${most}`, 'Panic(17)'],
  ['a sequence number that reaches into the nonce key', `${terms} 00 01 00 010002 82${'80'.repeat(8)}00`, 'Overflow()'],
  [
    'a salt that carries a limit past 2^128',
    `01 00 83${'ff'.repeat(17)}7f 0000 0000 0000 00 01 00 010002 00 000001`,
    'Overflow()',
  ],
  ['terms that are not in the table', `${terms} 00 01 00 010002 00 100000`, 'Panic(50)'],
  ['a token that is not in the table', `${terms} 00 01 40 010002 00 000000`, 'Panic(50)'],
  ['a batch within a batch', `${terms} 00 01 10 010002 00 000000 01 01`, 'UnknownForm(1)'],
  ['index 0', '00 01 010000', 'UnknownIndex(0)'],
  ['an index that is not given yet', '00 01 82000000', `UnknownIndex(${255 * 2 ** 16})`],
  ["an address's index in place of a key's", `${terms} 00 01 00 010002 00 000000 00 010002`, `UnknownKey(${alice})`],
])('the decompressor refuses %s', async (_, body, reason) => {
  const data = concat(['0x04', proof, `0x${body.replaceAll(' ', '')}`]) as Hex
  expect(await refusal(node.call({ to: aggregationAddresses.decompressor, data }))).toBe(reason)
})

test('a newer format is refused', async () => {
  const { to, data } = encodeExpanded(bundleOf(plain()))
  expect(await refusal(node.call({ to, data: `0x08${data.slice(4)}` }))).toBe('UnknownFormat(2)')
})

test('a reorganisation that gives an index to another address fails the bundle, and pays nobody', async () => {
  const bundle = await signedBundle('reorganised', '0.7', newAddress('meant'))
  const [meant, other] = [newAddress('meant'), newAddress('other')]
  const registering = (entries: Address[]): Promise<void> =>
    send({ to: aggregationAddresses.addressRegistry, data: registry.encodeCall('register', [entries]) })

  const snapshot = await cheat('evm_snapshot')
  await registering([meant])
  const stale = encodeCompressed(bundle, await readRegistrations(node, bundle.operations))
  await cheat('evm_revert', snapshot)
  await registering([other, meant, other])
  expect(await refusal(node.call({ from, ...stale }))).toMatch(/^SignatureValidationFailed/)

  await send(encodeCompressed(bundle, await readRegistrations(node, bundle.operations)))
  expect([await node.getBalance(meant), await node.getBalance(other)]).toEqual([14n, 0n])
})

test('an index never changes, and one for the id of a key that the gateway lacks is not used', async () => {
  const key = keyNamed('unknown to the gateway')
  const bundle = bundleOf(plain({ signature: blsSignature(key.publicKey, '0x') }))
  const { operations } = bundle
  await send({ to: aggregationAddresses.addressRegistry, data: registry.encodeCall('register', [[alice, key.id]]) })

  const before = await readRegistrations(node, operations)
  expect(before.addresses.get(alice)).toBe(2)
  expect(await decoded(encodeCompressed(bundle, before), from)).toEqual(encodeAggregated(bundle))
  expect(registrationCalls(operations, before)).toHaveLength(1)

  const after = await register(operations)
  expect(after.keys.get(key.id)).toBe(before.addresses.get(key.id))
  expect(registrationCalls(operations, after)).toEqual([])
})

test.each<[Bundle, string]>([
  [{ ...bundleOf(), version: '0.6' as never }, 'v0.7 and v0.8; got v0.6'],
  [{ ...bundleOf(), proof: '0x' }, 'proof is 96 bytes'],
  [bundleOf(plain(), plain({ callGasLimit: 2n ** 128n })), 'The callGasLimit of operation 1 must be from 0 to 2^128'],
  [bundleOf(plain({ nonce: -1n })), 'The nonce of operation 0'],
])('every encoder refuses what the EntryPoint could not be sent (%#)', (bundle, message) => {
  for (const encode of [encodeAggregated, encodeExpanded, encodeCompressed]) {
    expect(() => encode(bundle, none)).toThrow(message)
  }
})
