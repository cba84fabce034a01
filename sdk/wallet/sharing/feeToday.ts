import type { Operation } from '../../userop/index.ts'

/** An honest aggregator's greatest price is up to three times today's. */
const maxRoom = 4n

/**
 * An operation's fee at today's base fee, by which two quotes for the same calls are compared. Their greatest fees
 * would not do: each leaves another amount of room, which is not paid.
 * @param callGas What the calls need, which is at most the operation's limit.
 */
export function feeToday(operation: Operation, callGas: bigint, baseFeePerGas: bigint | undefined): bigint {
  const { callGasLimit, verificationGasLimit, preVerificationGas, maxFeePerGas, maxPriorityFeePerGas } = operation
  // The EntryPoint keeps a tenth of the calls' unused gas.
  const gas = preVerificationGas + verificationGasLimit + callGas + (callGasLimit - callGas) / 10n
  const price = baseFeePerGas === undefined ? maxFeePerGas : baseFeePerGas + maxPriorityFeePerGas
  if (price > maxFeePerGas) return gas * maxFeePerGas
  // Or whoever holds the operation could quote any room at no cost, and wait for a rise.
  return gas * (price * maxRoom < maxFeePerGas ? maxFeePerGas / maxRoom : price)
}
