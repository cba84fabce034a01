// The EntryPoint charges an operation for its validation and its call. `preVerificationGas` must pay for all else.
import { dataLength } from 'ethers'
import type { Operation } from '../../sdk/userop/index.ts'

/** The transaction, the pairing's fixed part, loading the contracts, and paying the beneficiary. */
export const bundleGas = 140_000n
/** One pair, hashing to the curve, and decoding. It is dearest in a full bundle, with everything read from registries. */
const operationGas = 110_000n
/** Above the 40 that EIP-7623 asks at most, and enough to decode a batch of short calls to registered addresses. */
const byteGas = 50n

/** About as many transfers as fit in the gas that EIP-7825 allows a transaction. */
export const maxBundleSize = 40
export const maxOperationGas = 5_000_000n
/** Unused, these limits cost the sender nothing, yet take others' room in a bundle. */
export const maxVerificationGas = 1_000_000n
export const maxDataBytes = 16 * 1024
/** Memory costs by the square, which `byteGas` covers only so far. */
export const maxBundleDataBytes = 32 * 1024

/**
 * Well above what validation uses, which costs the sender nothing. The EntryPoint collects no more than the limits
 * add up to, so the slack is what pays for its own work around a call that uses all of its gas.
 */
export function verificationGas({ factory }: Operation): bigint {
  return factory ? 250_000n : 150_000n
}

export function dataBytes({ callData, factoryData = '0x', paymasterData = '0x' }: Operation): number {
  return dataLength(callData) + dataLength(factoryData) + dataLength(paymasterData)
}

/** What one more operation adds to the gas that the EntryPoint does not charge for. */
export function unmeteredGas(operation: Operation): bigint {
  return operationGas + byteGas * BigInt(dataBytes(operation))
}

export function meteredGasLimit(operation: Operation): bigint {
  const { paymasterVerificationGasLimit = 0n, paymasterPostOpGasLimit = 0n } = operation
  return (
    operation.verificationGasLimit + operation.callGasLimit + paymasterVerificationGasLimit + paymasterPostOpGasLimit
  )
}

/**
 * Enough for every operation to use all of its limits. An estimate would not do: a call that took more in the block
 * would starve the next, and revert the bundle (AA95). Each of up to five nested calls holds back a 64th.
 */
export function bundleGasLimit(operations: readonly Operation[]): bigint {
  const most = operations.reduce((sum, each) => sum + unmeteredGas(each) + meteredGasLimit(each), bundleGas)
  return most + most / 10n
}
