// Whether an operation would work, found out without sending it.
import { type Hex, RpcError, type StateOverrides } from '../chain/index.ts'
import { overridesToRpc } from '../chain/overrides.ts'
import * as wire from '../chain/wire.ts'
import { classifyOperationError, type OperationErrorKind } from './classifyError.ts'
import { explainOperationError } from './explainError.ts'
import type { Operation } from './operation.ts'
import { PaymasterError } from './paymaster/PaymasterError.ts'
import { handleOpsCall } from './plain.ts'
import { type PrepareOptions, prepareCalls } from './prepareCalls.ts'
import { decodeFailedOp, describeRevertData, revertDataIn } from './revertReason.ts'
import type { Route } from './route.ts'
import { findShortfall } from './shortfall.ts'
import type { Call, SmartAccount } from './smartAccount.ts'

export type Verdict =
  | { ok: true }
  | {
      ok: false
      kind: OperationErrorKind
      /** A sentence that says what to do. */
      reason: string
      /** What the call, the account or the paymaster reverted with, if it said why. */
      revertData?: Hex
    }

export type SimulateOptions = Omit<PrepareOptions, 'gas' | 'nonce'>

/** Whether `calls` would succeed now, with the gas that they need. Nothing is signed, by a paymaster either. */
export async function simulateCalls(
  route: Route,
  account: SmartAccount,
  calls: readonly Call[],
  { fees, nonceKey, overrides, paymaster, payment, maxCharge }: SimulateOptions = {},
): Promise<Verdict> {
  try {
    const options = { fees, nonceKey, overrides, paymaster, payment, maxCharge, stubOnly: true }
    const { operation } = await prepareCalls(route, account, calls, options)
    const reason = await findShortfall(route, operation, calls, overrides)
    if (reason) return { ok: false, kind: 'reverts', reason }
    // The account would look at the real state, not the pretended one.
    const obstacle = overrides ? undefined : await account.findObstacle?.(operation, route)
    return obstacle ? { ok: false, kind: 'invalid', reason: obstacle } : { ok: true }
  } catch (error) {
    return verdictOn(error, account)
  }
}

/**
 * Whether the EntryPoint would accept a signed operation at the latest block: its nonce, prefund, signature and
 * time range. Only the node is asked. It does not tell whether the calls succeed, or a bundler's prices are met.
 */
export async function validateOperation(
  { node, version }: Pick<Route, 'node' | 'version'>,
  operation: Operation,
  { overrides }: { overrides?: StateOverrides } = {},
): Promise<Verdict> {
  const pretence = overrides ? [overridesToRpc(overrides)] : []
  try {
    await node.rpc('eth_call', [handleOpsCall(operation, version), 'latest', ...pretence], wire.hex)
    return { ok: true }
  } catch (error) {
    const data = error instanceof RpcError && revertDataIn(error)
    // The node's own refusals, such as of the overrides, say nothing about the operation.
    if (!data) throw error
    const { reason, inner } = decodeFailedOp(data) ?? { reason: describeRevertData(data) }
    return verdictOn(new RpcError({ code: -32500, message: reason, data: inner }))
  }
}

function verdictOn(error: unknown, account?: SmartAccount): Verdict {
  if (error instanceof PaymasterError && ['refused', 'overpriced', 'balance', 'allowance'].includes(error.kind)) {
    return { ok: false, kind: 'invalid', reason: error.message }
  }
  const kind = classifyOperationError(error)
  if (kind === 'other') throw error
  const revertData = revertDataIn(error as RpcError)
  return { ok: false, kind, reason: explainOperationError(error, account), ...(revertData && { revertData }) }
}
