import type { Address, Hex, StateOverrides } from '../chain/index.ts'
import { getNonce } from './entryPoint.ts'
import { feesFor, readFeeMarket } from './fees.ts'
import type { Operation } from './operation.ts'
import type { Route } from './route.ts'

/** What an operation should do, and for which account. */
export interface Intent {
  sender: Address
  callData: Hex
  /** As long and as costly to check as the real signature, so that estimates hold. */
  stubSignature: Hex
  /** How to create the account. Left out of the operation once the account exists. */
  creation?: { factory: Address; factoryData: Hex }
  nonceKey?: bigint
}

/** An operation with its nonce and prices, and no gas limits yet. */
async function buildOperation(route: Route, intent: Intent): Promise<Operation> {
  const [draft, market] = await Promise.all([draftOperation(route, intent), readFeeMarket(route)])
  return { ...draft, ...feesFor(market) }
}

/** An operation with its nonce, and no prices or gas limits. */
export async function draftOperation(
  { node, version }: Pick<Route, 'node' | 'version'>,
  intent: Intent,
): Promise<Operation> {
  const { sender, callData, stubSignature, creation, nonceKey } = intent
  const [code, nonce] = await Promise.all([node.getCode(sender), getNonce(node, version, sender, nonceKey)])
  return {
    sender,
    nonce,
    ...(code === '0x' && creation),
    callData,
    callGasLimit: 0n,
    verificationGasLimit: 0n,
    preVerificationGas: 0n,
    maxFeePerGas: 0n,
    maxPriorityFeePerGas: 0n,
    signature: stubSignature,
  }
}

/** The operation with the bundler's gas limits, and a margin on the call's. An aggregator's have theirs already. */
export async function estimateOperation(
  route: Route,
  operation: Operation,
  overrides?: StateOverrides,
): Promise<Operation> {
  const limits = await route.bundler.estimateGas(operation, route.version, overrides)
  if (route.isShared) return { ...operation, ...limits }
  // State moves between the estimate and the block, and a call that runs out of gas still pays.
  return salted({ ...operation, ...limits, callGasLimit: (limits.callGasLimit * 11n) / 10n + 5000n })
}

/** The most that `salted` adds to a limit. */
export const maxSalt = 1023

/**
 * Adds a few random units to two gas limits. Otherwise the same payment from two devices would be one operation,
 * which lands once while both report success.
 */
export function salted(operation: Operation): Operation {
  const salt = (): bigint => BigInt((crypto.getRandomValues(new Uint16Array(1))[0] as number) & maxSalt)
  const { callGasLimit, verificationGasLimit } = operation
  return { ...operation, callGasLimit: callGasLimit + salt(), verificationGasLimit: verificationGasLimit + salt() }
}

/** Builds and estimates: ready to be reviewed and signed. */
export async function prepareOperation(route: Route, intent: Intent): Promise<Operation> {
  return estimateOperation(route, await buildOperation(route, intent))
}
