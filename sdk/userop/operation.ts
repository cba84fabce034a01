// The three EntryPoint formats differ in this module and nowhere else.
import { AbiCoder, concat, keccak256, solidityPacked } from 'ethers'
import * as v from 'valibot'
import { type Address, type Fees, type Hex, toQuantity } from '../chain/index.ts'
import * as wire from '../chain/wire.ts'
import { digestOf, type Signable } from '../keys/index.ts'
import { type EntryPointVersion, entryPoints } from './entryPoint.ts'

export interface GasLimits {
  callGasLimit: bigint
  verificationGasLimit: bigint
  preVerificationGas: bigint
  /** From v0.7 on, with a paymaster. */
  paymasterVerificationGasLimit?: bigint
  /** From v0.7 on, with a paymaster. */
  paymasterPostOpGasLimit?: bigint
}

/** An ERC-4337 UserOperation, in one shape for every EntryPoint. */
export interface Operation extends GasLimits, Fees {
  sender: Address
  nonce: bigint
  /** Present only while the account does not exist. */
  factory?: Address
  factoryData?: Hex
  callData: Hex
  paymaster?: Address
  paymasterData?: Hex
  signature: Hex
}

/** Where an operation is valid. Its hash covers both. */
export interface Domain {
  version: EntryPointVersion
  chainId: number
}

/** The struct that an EntryPoint's `handleOps` and `getUserOpHash` take, in its field order. */
export function toPacked(operation: Operation, version: EntryPointVersion): Record<string, Hex | bigint> {
  const { sender, nonce, callData, callGasLimit, verificationGasLimit, preVerificationGas } = operation
  const { maxFeePerGas, maxPriorityFeePerGas, signature } = operation
  const gas: Record<string, Hex | bigint> =
    version === '0.6'
      ? { callGasLimit, verificationGasLimit, preVerificationGas, maxFeePerGas, maxPriorityFeePerGas }
      : {
          accountGasLimits: pair(verificationGasLimit, callGasLimit),
          preVerificationGas,
          gasFees: pair(maxPriorityFeePerGas, maxFeePerGas),
        }
  const initCode = operation.factory ? (concat([operation.factory, operation.factoryData ?? '0x']) as Hex) : '0x'
  return { sender, nonce, initCode, callData, ...gas, paymasterAndData: packPaymaster(operation, version), signature }
}

/** The ABI type of `toPacked`'s struct. */
export function packedTuple(operation: Operation, version: EntryPointVersion): string {
  const signed = signedFields(operation, version).fields.map(({ name, type }) => `${type} ${name}`)
  return `(${signed.join(', ')}, bytes signature)`
}

/** The JSON that a bundler takes (ERC-7769). */
export function toRpc(operation: Operation, version: EntryPointVersion): Record<string, Hex> {
  const fields = version === '0.6' ? toPacked(operation, version) : unpackedFields(operation)
  return Object.fromEntries(
    Object.entries(fields).map(([name, value]) => [name, typeof value === 'bigint' ? toQuantity(value) : value]),
  )
}

/** Parses the JSON of any version. */
export const rpcOperation: v.GenericSchema<unknown, Operation> = v.pipe(
  v.object({
    sender: wire.address,
    nonce: wire.quantity,
    callData: wire.hex,
    callGasLimit: wire.quantity,
    verificationGasLimit: wire.quantity,
    preVerificationGas: wire.quantity,
    maxFeePerGas: wire.quantity,
    maxPriorityFeePerGas: wire.quantity,
    signature: wire.hex,
    initCode: v.nullish(wire.hex, '0x'),
    factory: v.nullish(wire.address),
    factoryData: v.nullish(wire.hex, '0x'),
    paymasterAndData: v.nullish(wire.hex, '0x'),
    paymaster: v.nullish(wire.address),
    paymasterData: v.nullish(wire.hex, '0x'),
    paymasterVerificationGasLimit: v.nullish(wire.quantity, 0),
    paymasterPostOpGasLimit: v.nullish(wire.quantity, 0),
  }),
  v.transform(({ initCode, factory, factoryData, paymasterAndData, paymaster, paymasterData, ...rest }) => {
    const { paymasterVerificationGasLimit, paymasterPostOpGasLimit, ...operation } = rest
    const creation = factory ? ([factory, factoryData] as const) : splitAddress(initCode)
    const payment = paymaster ? ([paymaster, paymasterData] as const) : splitAddress(paymasterAndData)
    return {
      ...operation,
      ...(creation && { factory: creation[0], factoryData: creation[1] }),
      ...(payment && { paymaster: payment[0], paymasterData: payment[1] }),
      ...(paymaster && { paymasterVerificationGasLimit, paymasterPostOpGasLimit }),
    }
  }),
)

/** What the EntryPoint's `getUserOpHash` returns. */
export function hash(operation: Operation, domain: Domain): Hex {
  if (domain.version === '0.8') return digestOf(toSignable(operation, domain))

  const { fields, message } = signedFields(operation, domain.version)
  const coder = AbiCoder.defaultAbiCoder()
  const struct = coder.encode(
    fields.map(({ type }) => (type === 'bytes' ? 'bytes32' : type)),
    fields.map(({ name, type }) => (type === 'bytes' ? keccak256(message[name] as Hex) : message[name])),
  )
  const scoped = [keccak256(struct), entryPoints[domain.version], domain.chainId]
  return keccak256(coder.encode(['bytes32', 'address', 'uint256'], scoped)) as Hex
}

/** What a key signs, by SimpleAccount's convention: the hash as an EIP-191 message, or on v0.8 as EIP-712 data. */
export function toSignable(operation: Operation, domain: Domain): Signable {
  if (domain.version !== '0.8') return { type: 'message', bytes: hash(operation, domain) }

  const { fields, message } = signedFields(operation, domain.version)
  return {
    type: 'typedData',
    domain: { name: 'ERC4337', version: '1', chainId: domain.chainId, verifyingContract: entryPoints[domain.version] },
    types: { PackedUserOperation: fields },
    message,
  }
}

/** The most that the operation can cost, in wei. The EntryPoint reserves this and refunds what is left. */
export function maxFee(operation: Operation, version: EntryPointVersion): bigint {
  const { callGasLimit, verificationGasLimit, preVerificationGas } = operation
  let gas = callGasLimit + verificationGasLimit + preVerificationGas
  if (operation.paymaster) {
    // v0.6 has no limits of the paymaster's own, and reserves the verification limit for two `postOp` calls.
    gas +=
      version === '0.6'
        ? 2n * verificationGasLimit
        : (operation.paymasterVerificationGasLimit ?? 0n) + (operation.paymasterPostOpGasLimit ?? 0n)
  }
  return gas * operation.maxFeePerGas
}

const packedTypes: Record<string, string> = {
  sender: 'address',
  initCode: 'bytes',
  callData: 'bytes',
  accountGasLimits: 'bytes32',
  gasFees: 'bytes32',
  paymasterAndData: 'bytes',
}

function signedFields(
  operation: Operation,
  version: EntryPointVersion,
): { fields: { name: string; type: string }[]; message: Record<string, Hex | bigint> } {
  const { signature: _, ...message } = toPacked(operation, version)
  return { fields: Object.keys(message).map((name) => ({ name, type: packedTypes[name] ?? 'uint256' })), message }
}

/** Bundlers refuse a factory's or a paymaster's fields without its address, and the address without them. */
function unpackedFields(operation: Operation): Record<string, Hex | bigint> {
  const { factory, factoryData = '0x', paymaster, paymasterData = '0x', ...rest } = operation
  const { paymasterVerificationGasLimit = 0n, paymasterPostOpGasLimit = 0n, ...always } = rest
  return {
    ...always,
    ...(factory && { factory, factoryData }),
    ...(paymaster && { paymaster, paymasterData, paymasterVerificationGasLimit, paymasterPostOpGasLimit }),
  }
}

function packPaymaster(operation: Operation, version: EntryPointVersion): Hex {
  const {
    paymaster,
    paymasterData = '0x',
    paymasterVerificationGasLimit = 0n,
    paymasterPostOpGasLimit = 0n,
  } = operation
  if (!paymaster) return '0x'
  const limits = version === '0.6' ? '0x' : pair(paymasterVerificationGasLimit, paymasterPostOpGasLimit)
  return concat([paymaster, limits, paymasterData]) as Hex
}

function pair(high: bigint, low: bigint): Hex {
  return solidityPacked(['uint128', 'uint128'], [high, low]) as Hex
}

function splitAddress(bytes: Hex): readonly [Address, Hex] | undefined {
  return bytes.length < 42 ? undefined : [v.parse(wire.address, bytes.slice(0, 42)), `0x${bytes.slice(42)}`]
}
