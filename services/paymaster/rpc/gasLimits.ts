import { higher } from '../../../sdk/chain/extremes.ts'
import type { EntryPointVersion, Operation, Payment } from '../../../sdk/userop/index.ts'
import { paymasterGas } from '../../../sdk/userop/paymaster/quoteData.ts'
import { badInput } from '../../rpc/faults.ts'

/** `operation` with no less gas for the paymaster than its contract needs. v0.6 has no limits of the paymaster's own. */
export function withPaymasterGas(operation: Operation, version: EntryPointVersion, way: Payment['way']): Operation {
  const { paymasterVerificationGasLimit = 0n, paymasterPostOpGasLimit = 0n, ...rest } = operation
  if (version === '0.6') return rest
  const { verification, postOp } = paymasterGas(way)
  return {
    ...rest,
    paymasterVerificationGasLimit: higher(paymasterVerificationGasLimit, verification),
    paymasterPostOpGasLimit: higher(paymasterPostOpGasLimit, postOp),
  }
}

/** v0.6 gives `postOp` the verification limit, and no bundler's estimate counts that. */
export function withPostOpGas(operation: Operation, version: EntryPointVersion, way: Payment['way']): Operation {
  if (version !== '0.6') return operation
  return { ...operation, verificationGasLimit: higher(operation.verificationGasLimit, paymasterGas(way).postOp) }
}

/** @throws {Fault} If a quote for these limits and prices could not be used, or could not collect its fee. */
export function checkSignable(operation: Operation, version: EntryPointVersion, way: Payment['way']): void {
  for (const name of ['verificationGasLimit', 'maxFeePerGas'] as const) {
    if (operation[name] === 0n) throw badInput(`userOperation.${name} must be above zero`)
  }
  const least = withPostOpGas(operation, version, way).verificationGasLimit
  if (operation.verificationGasLimit < least) {
    throw badInput(`userOperation.verificationGasLimit must be at least ${least} for a ${way} fee on v0.6`)
  }
}
