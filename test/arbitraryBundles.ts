// Bundles of every shape that the EntryPoint's call can hold. Values repeat, as sharing and indexes need.
import { concat, dataSlice, getAddress, hexlify, id, toBeHex } from 'ethers'
import fc from 'fast-check'
import { encodeCalls } from '../sdk/account/index.ts'
import { erc20 } from '../sdk/assets/index.ts'
import { type Address, type Hex, zeroAddress } from '../sdk/chain/index.ts'
import { blsSignature } from '../sdk/keys/bls/format.ts'
import type { Bundle, Operation } from '../sdk/userop/index.ts'

export const commonAddresses: Address[] = [
  zeroAddress,
  ...Array.from({ length: 11 }, (_, place) => getAddress(dataSlice(id(`address ${place}`), 12)) as Address),
]

const bytes = (minLength: number, maxLength = minLength): fc.Arbitrary<Hex> =>
  fc.uint8Array({ minLength, maxLength, size: 'max' }).map((data) => hexlify(data) as Hex)

const address = fc.oneof(fc.constantFrom(...commonAddresses), bytes(20))

/** Of any length up to `bits`: uneven, round, or beside a power of two. */
function number(bits: number): fc.Arbitrary<bigint> {
  const most = 2n ** BigInt(bits) - 1n
  const upTo = (max: number): fc.Arbitrary<bigint> => fc.bigInt(0n, BigInt(max))
  return fc
    .oneof(
      fc.constantFrom(0n, most),
      fc.tuple(fc.bigInt(0n, most), upTo(bits)).map(([value, shift]) => value >> shift),
      fc.tuple(upTo(9999), upTo(Math.floor(bits * 0.3))).map(([digits, power]) => digits * 10n ** power),
      fc.tuple(upTo(bits), upTo(1)).map(([power, less]) => 2n ** power - less),
    )
    .map((value) => (value > most ? most : value))
}

/** Nearly a standard encoding: longer, shorter, or with a byte changed in the padding of the first address. */
function spoiled(data: fc.Arbitrary<Hex>): fc.Arbitrary<Hex> {
  return data.chain((whole) =>
    fc.constantFrom(`${whole}00`, whole.slice(0, -2), concat([dataSlice(whole, 0, 4), '0x01', dataSlice(whole, 5)])),
  ) as fc.Arbitrary<Hex>
}

const transfer = fc.tuple(address, number(256)).map((args) => erc20.encodeCall('transfer', args))
const call = fc.oneof(
  fc.record({ to: address, value: fc.constant(0n), data: transfer }),
  fc.record({ to: address, value: number(256), data: fc.constant<Hex>('0x') }),
  fc.record({ to: address, value: number(256), data: fc.oneof(transfer, bytes(0, 40)) }),
  fc.record({ to: address, value: fc.constant(0n), data: spoiled(transfer) }),
)
const calls = fc.oneof(fc.tuple(call), fc.array(call, { maxLength: 4 })).map(encodeCalls)
const callData = fc.oneof({ arbitrary: calls, weight: 5 }, spoiled(calls), bytes(0, 200))

const usualLimit = fc.bigInt(0n, 1100n).map((salt) => 50_000n + salt)
const gas = fc.oneof(
  fc.record({
    verificationGasLimit: usualLimit,
    callGasLimit: usualLimit,
    preVerificationGas: fc.constant(90_000n),
    maxPriorityFeePerGas: fc.constant(10n ** 9n),
    maxFeePerGas: fc.constantFrom(10n ** 9n, 10n ** 9n + 1n),
  }),
  fc.record({
    verificationGasLimit: number(128),
    callGasLimit: number(128),
    preVerificationGas: number(256),
    maxPriorityFeePerGas: number(128),
    maxFeePerGas: number(128),
  }),
)
const factory = fc.record({ factory: address, factoryData: bytes(0, 70) }, { requiredKeys: [] })
const paymaster = fc.record(
  {
    paymaster: address,
    paymasterData: bytes(0, 70),
    paymasterVerificationGasLimit: number(128),
    paymasterPostOpGasLimit: number(128),
  },
  { requiredKeys: [] },
)

export function arbitraryBundles(commonKeys: Hex[], maxLength: number): fc.Arbitrary<Bundle> {
  const key = fc.oneof(fc.constantFrom(...commonKeys), bytes(192))
  const signature = fc.oneof(
    { arbitrary: key.map((publicKey) => blsSignature(publicKey, '0x')), weight: 5 },
    key.map((publicKey) => blsSignature(publicKey)),
    key.map((publicKey) => concat([toBeHex(1, 20), publicKey, '0x00d479']) as Hex),
    bytes(0, 70),
  )
  const rest = fc.record({ sender: address, nonce: fc.oneof(number(64), number(256)), callData, signature })
  const operation = fc.tuple(rest, gas, factory, paymaster).map((parts): Operation => Object.assign({}, ...parts))
  return fc
    .record({
      version: fc.constantFrom('0.7', '0.8'),
      operations: fc.array(operation, { maxLength, size: 'max' }),
      proof: bytes(96),
      from: address,
      other: fc.option(address),
    })
    .map(({ other, ...bundle }) => ({ ...bundle, beneficiary: other ?? bundle.from }))
}
