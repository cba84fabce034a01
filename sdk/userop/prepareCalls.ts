import type { FeeStrategy, Hex, StateOverrides } from '../chain/index.ts'
import { draftOperation, estimateOperation } from './build.ts'
import { feesFor, readFeeMarket } from './fees.ts'
import type { GasLimits, Operation } from './operation.ts'
import type { Paymaster, Payment } from './paymaster/paymaster.ts'
import type { PaidOperation, PayOptions } from './paymaster/payThrough.ts'
import type { Route } from './route.ts'
import type { Call, SmartAccount } from './smartAccount.ts'

export interface PaymentOptions {
  /** Pays the fee in the account's place. If it will not, nothing is sent. */
  paymaster?: Paymaster
  /** Sponsored by default. */
  payment?: Payment
  /** The most that the paymaster may charge, in the token's smallest units. */
  maxCharge?: bigint
}

export interface PrepareOptions extends PaymentOptions {
  /** `standard` by default. */
  fees?: FeeStrategy
  /** Limits to use in place of the estimate's. With all three, nothing is estimated. */
  gas?: Partial<Pick<GasLimits, 'callGasLimit' | 'verificationGasLimit' | 'preVerificationGas'>>
  /** Operations under different keys do not wait for each other. 0 by default. */
  nonceKey?: bigint
  /** The whole nonce, key included: to replace a pending operation, or to sign one ahead. */
  nonce?: bigint
  /** State to pretend for the estimate. */
  overrides?: StateOverrides
}

/** An operation that makes `calls`, with a stub for its signature, and what a paymaster charges for it. */
export async function prepareCalls(
  route: Route,
  account: SmartAccount,
  calls: readonly Call[],
  options: PrepareOptions & Pick<PayOptions, 'stubOnly'> = {},
): Promise<PaidOperation> {
  const { fees, nonce, overrides, paymaster, payment } = options
  if (payment && !paymaster) throw new RangeError('A payment needs a paymaster.')
  const limits = limitsOf(options)
  const { address: sender, creation, stubSignature } = account
  const intent = {
    sender,
    creation,
    stubSignature,
    callData: account.encodeCalls(calls),
    nonceKey: nonceKeyOf(account, options),
  }
  const [draft, prices] = await Promise.all([
    draftOperation(route, intent),
    readFeeMarket(route).then((market) => feesFor(market, fees)),
  ])
  if (nonce !== undefined && nonce < draft.nonce) {
    throw new RangeError(`Nonce ${nonce} is used already; the next is ${draft.nonce}.`)
  }

  // With the real prices, or the estimate would leave out paying the prefund. With the next nonce, as no other is valid yet.
  const priced = { ...draft, ...prices }
  const skipEstimate = Object.keys(limits).length === 3
  function adjust(estimated: Operation): Operation {
    const operation = { ...estimated, ...limits }
    if (nonce === undefined || nonce === draft.nonce) return operation
    // An operation before this one creates the account.
    const { factory: _, factoryData: __, ...later } = operation
    return { ...later, nonce }
  }
  if (!paymaster)
    return { operation: adjust(skipEstimate ? priced : await estimateOperation(route, priced, overrides)) }

  const { payThrough } = await import('./paymaster/payThrough.ts')
  const callDataWith = (approvals: Call[]): Hex => account.encodeCalls([...calls, ...approvals])
  return payThrough(route, priced, {
    ...options,
    paymaster,
    payment: payment ?? { way: 'sponsored' },
    callDataWith,
    skipEstimate,
    adjust,
  })
}

export function nonceKeyOf({ nonceKeyBase = 0n }: SmartAccount, { nonce, nonceKey }: PrepareOptions): bigint {
  if (nonce === undefined) return nonceKeyBase | checkRange('nonceKey', nonceKey ?? 0n, 192)
  if (nonceKey !== undefined) throw new RangeError('Give nonce or nonceKey, not both: a nonce holds its key.')
  return checkRange('nonce', nonce, 256) >> 64n
}

function limitsOf({ gas = {} }: PrepareOptions): NonNullable<PrepareOptions['gas']> {
  const { callGasLimit, verificationGasLimit, preVerificationGas } = gas
  const given = Object.entries({ callGasLimit, verificationGasLimit, preVerificationGas })
  return Object.fromEntries(
    given.flatMap(([name, limit]) => (limit === undefined ? [] : [[name, checkRange(name, limit, 120)]])),
  )
}

function checkRange(name: string, value: bigint, bits: number): bigint {
  if (typeof value === 'bigint' && BigInt.asUintN(bits, value) === value) return value
  throw new RangeError(`${name} must be a bigint, from 0 and below 2^${bits}.`)
}
