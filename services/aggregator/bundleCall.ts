import { type Hex, RpcError, toQuantity } from '../../sdk/chain/index.ts'
import { isRevert } from '../../sdk/chain/rpcErrors.ts'
import * as wire from '../../sdk/chain/wire.ts'
import { aggregateProofs } from '../../sdk/keys/bls/index.ts'
import { type BlsSignature, readBlsSignature, withoutProof } from '../../sdk/keys/index.ts'
import type { BundleCall, Operation } from '../../sdk/userop/index.ts'
import { encodeAggregated, encodeCompressed, encodeExpanded, readRegistrations } from '../../sdk/userop/index.ts'
import { decodeFailedOp, revertDataIn } from '../../sdk/userop/revertReason.ts'
import type { Context, Version } from './context.ts'

/** Why a bundle reverts, with the position of the operation that the EntryPoint blames, if it blames one. */
export type Failure = { reason: string; index?: number; inner?: Hex }

/** The shortest transaction that carries these operations, each of which has its own proof. */
export async function bundleCall(
  { node, key }: Context,
  version: Version,
  signed: readonly Operation[],
): Promise<BundleCall> {
  const proof = aggregateProofs(signed.map(({ signature }) => (readBlsSignature(signature) as BlsSignature).proof))
  const operations = signed.map((operation) => ({ ...operation, signature: withoutProof(operation.signature) }))
  const bundle = { version, operations, proof, beneficiary: key.id, from: key.id }
  const compressed = encodeCompressed(bundle, await readRegistrations(node, operations))
  return [encodeAggregated(bundle), encodeExpanded(bundle), compressed].reduce((best, call) =>
    call.data.length < best.data.length ? call : best,
  )
}

/** Runs the very transaction that would be sent. */
export async function findFailure(
  { node, key }: Context,
  call: BundleCall,
  gasLimit: bigint,
): Promise<Failure | undefined> {
  try {
    await node.rpc('eth_call', [{ ...call, from: key.id, gas: toQuantity(gasLimit) }, 'latest'], wire.hex)
    return undefined
  } catch (error) {
    if (!hasFailed(error)) throw error
    const data = revertDataIn(error)
    return (data && decodeFailedOp(data)) ?? { reason: 'The bundle reverts with this operation in it' }
  }
}

/** Whether a call or an estimate ran and failed. */
export function hasFailed(error: unknown): error is RpcError {
  if (!(error instanceof RpcError)) return false
  return isRevert(error) || !!revertDataIn(error) || /gas required exceeds/i.test(error.message)
}
