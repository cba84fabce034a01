import * as v from 'valibot'
import type { Hex, Log } from '../chain/index.ts'
import * as wire from '../chain/wire.ts'
import { entryPointContract, entryPointVersion } from './entryPoint.ts'

/** What became of an operation. A failed one was still included: it paid its fee and used its nonce. */
export interface OperationReceipt {
  hash: Hex
  success: boolean
  /** What the call, or the paymaster after it, reverted with, if it failed and said why. */
  revertData?: Hex
  /** The fee, in wei. */
  actualGasCost: bigint
  actualGasUsed: bigint
  /** This operation's logs, without those of others in the bundle. */
  logs: Log[]
  /** The bundle's transaction, which succeeds even when the operation fails. */
  transactionHash: Hex
  blockNumber: bigint
}

export const rpcReceipt: v.GenericSchema<unknown, OperationReceipt> = v.pipe(
  v.object({
    userOpHash: wire.hash,
    success: v.boolean(),
    actualGasCost: wire.quantity,
    actualGasUsed: wire.quantity,
    logs: v.array(wire.log),
    receipt: v.object({ transactionHash: wire.hash, blockNumber: wire.quantity, logs: v.array(wire.log) }),
  }),
  v.transform(({ userOpHash, receipt: { logs: bundleLogs, ...bundle }, ...outcome }) => {
    // Bundlers disagree about their own `reason` field; the EntryPoint's event is the same everywhere.
    return { hash: userOpHash, ...outcome, ...bundle, ...revertDataOf(userOpHash, bundleLogs) }
  }),
)

export function revertDataOf(hash: Hex, logs: readonly Log[]): { revertData?: Hex } {
  const event = logs
    .filter(({ address }) => entryPointVersion(address))
    .map(
      (log) =>
        entryPointContract.decodeEvent('UserOperationRevertReason', log) ??
        entryPointContract.decodeEvent('PostOpRevertReason', log),
    )
    .find((candidate) => candidate?.userOpHash === hash)
  return event ? { revertData: event.revertReason } : {}
}
