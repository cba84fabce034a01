import { dataLength } from 'ethers'
import { accountContract } from '../../sdk/account/index.ts'
import { higher } from '../../sdk/chain/extremes.ts'
import type { Hex, StateOverrides } from '../../sdk/chain/index.ts'
import { overridesToRpc } from '../../sdk/chain/overrides.ts'
import * as wire from '../../sdk/chain/wire.ts'
import { blsSignature } from '../../sdk/keys/bls/format.ts'
import { type BlsSignature, readBlsSignature } from '../../sdk/keys/index.ts'
import { entryPoints, type GasLimits, type Operation } from '../../sdk/userop/index.ts'
import { decodeQuote, paymasterGas } from '../../sdk/userop/paymaster/quoteData.ts'
import { revertDataIn } from '../../sdk/userop/revertReason.ts'
import { badInput, codes, Fault } from '../rpc/faults.ts'
import { bundleCall, hasFailed } from './bundleCall.ts'
import { checkParties } from './checkParties.ts'
import type { Context, Version } from './context.ts'
import {
  bundleGas,
  maxOperationGas,
  maxVerificationGas,
  meteredGasLimit,
  unmeteredGas,
  verificationGas,
} from './gas.ts'
import { type Market, priceOf, quotedFees, readMarket, steady } from './prices.ts'

/** Any plain transfer of the coin or a token fits, so that all of them state the same limit. */
const leastCallGas = 100_000n
const transactionGas = 21_000n

/** Round limits, which most operations share. */
export async function estimate(
  context: Context,
  version: Version,
  draft: Operation,
  overrides: StateOverrides,
): Promise<GasLimits> {
  const code = await checkParties(context, draft)
  const pretence = code ? { ...overrides, [draft.sender]: { ...overrides[draft.sender], code } } : overrides
  const [callGasLimit, market] = await Promise.all([
    callGas(context, version, draft, pretence),
    readMarket(context.node),
  ])
  const limits = { callGasLimit, verificationGasLimit: verificationGas(draft), ...paymasterLimits(draft) }

  const signature = blsSignature((readBlsSignature(draft.signature) as BlsSignature).publicKey)
  const fees = quotedFees(market)
  const operation = { ...draft, ...limits, ...fees, preVerificationGas: bundleGas, signature }
  checkGasLimits(operation)
  const { execution, data } = await leastPreVerificationGas(context, version, operation, market)
  // The price of data moves before the bundle leaves.
  return { ...limits, preVerificationGas: roundUp(execution, 10_000n) + roundUp(steady(data + data / 4n), 10_000n) }
}

/** The operation's own uncharged costs and its share of a bundle's, in gas at the price that it offers. */
export async function leastPreVerificationGas(
  context: Context,
  version: Version,
  operation: Operation,
  market: Market,
): Promise<{ execution: bigint; data: bigint }> {
  const sharers = BigInt(context.rules.sharedBy)
  const call = await bundleCall(context, version, [operation])
  const { proof } = readBlsSignature(operation.signature) as BlsSignature
  const [alone, empty] = await Promise.all([context.dataFee(call), context.dataFee({ to: call.to, data: proof })])
  const wei = higher(alone.wei - (empty.wei * (sharers - 1n)) / sharers, 0n)
  const price = priceOf(operation, market)
  return {
    execution: unmeteredGas(operation) + roundUp(bundleGas, sharers) / sharers,
    data: roundUp(wei, price) / price,
  }
}

/** @throws {Fault} */
export function checkGasLimits(operation: Operation): void {
  if (meteredGasLimit(operation) > maxOperationGas) {
    throw badInput(`userOperation.callGasLimit and the other gas limits must add up to at most ${maxOperationGas}`)
  }
  if (operation.verificationGasLimit + (operation.paymasterVerificationGasLimit ?? 0n) > maxVerificationGas) {
    throw badInput(
      `userOperation.verificationGasLimit and paymasterVerificationGasLimit must add up to at most ${maxVerificationGas}`,
    )
  }
}

async function callGas(
  { node }: Context,
  version: Version,
  { sender, callData }: Operation,
  pretence: StateOverrides,
): Promise<bigint> {
  if (callData === '0x') return leastCallGas
  try {
    const call = { from: entryPoints[version], to: sender, data: callData }
    const state = Object.keys(pretence).length > 0 ? [overridesToRpc(pretence)] : []
    const ask = (block: string): Promise<bigint> => node.rpc('eth_estimateGas', [call, block, ...state], wire.quantity)
    // In the block in which its owner changed, the account runs no call that it has not validated.
    const gas = await ask('latest').catch((error) => (isOwnerChange(error) ? ask('pending') : Promise.reject(error)))
    const used = gas - transactionGas
    return higher(roundUp(used + used / 10n + 5000n, 50_000n), leastCallGas)
  } catch (error) {
    if (!hasFailed(error)) throw error
    const revertData: Hex = revertDataIn(error) ?? '0x'
    throw new Fault(codes.callReverts, `userOperation.callData reverts with reason: ${revertData}`, { revertData })
  }
}

function isOwnerChange(error: unknown): boolean {
  return hasFailed(error) && accountContract.describeRevert(revertDataIn(error) ?? '0x') === 'OwnerHasChanged()'
}

function paymasterLimits({ paymaster, paymasterData = '0x' }: Operation): Partial<GasLimits> {
  if (!paymaster) return {}
  const quote = dataLength(paymasterData) > 0 && decodeQuote(paymasterData)
  if (!quote) throw badInput("userOperation.paymasterData must be the paymaster's quote or its stub")
  const { verification, postOp } = paymasterGas(quote.way)
  return { paymasterVerificationGasLimit: verification, paymasterPostOpGasLimit: postOp }
}

function roundUp(value: bigint, step: bigint): bigint {
  return ((value + step - 1n) / step) * step
}
