import { accountAddress, cancelNonceKey, encodeCalls } from '../../account/index.ts'
import type { Address, Hex, Network } from '../../chain/index.ts'
import type { KeyDescriptor } from '../../keys/index.ts'
import type { Site } from '../../provider/index.ts'
import { maxFee } from '../../userop/index.ts'
import type { Context } from '../context.ts'
import { operationRequest, type SigningRequest } from '../signing/request.ts'
import type { Effect } from '../storage/activity.ts'
import { findPayer, type Payer } from './carry.ts'
import { effectsOf } from './effects.ts'
import { explainFailure } from './explain.ts'
import { InsufficientFundsError, type Order, type Quote, quoteOrder } from './quote.ts'

export type Price =
  | { state: 'preparing' }
  | { state: 'blocked'; reason: string; needsFunds: boolean }
  | {
      state: 'ready'
      maxFee: bigint
      createsAccount: boolean
      signer: KeyDescriptor
      request: SigningRequest
      payer?: Payer
    }

export interface OperationReview {
  type: 'operation'
  /** Absent when the user started it in the wallet. */
  site?: Site
  account: Address
  network: Network
  effects: Effect[]
  /** Whether it goes by a plain transaction, without a bundler. */
  plain: boolean
  /** Why the operation that was approved a moment ago was not sent. */
  setback?: string
  price: Price
}

export interface ReviewRequest extends Order {
  site?: Site
  signal?: AbortSignal
}

export interface Approved extends Quote {
  payer?: Payer
  /** From the screens, for a key that the engine does not hold. */
  signature?: Hex
}

/** Shows the order, prices it while the user reads, and resolves with the very quote that they approved. */
export async function review(context: Context, request: ReviewRequest, setback?: string): Promise<Approved> {
  const { site, signal, origin, chainId, plan } = request
  const account = accountAddress(origin)
  const network = context.networks.get(chainId)
  let shown: Approved | undefined
  let plain = false
  let attempts = 0

  function question(price: Price): OperationReview {
    const callData = shown?.operation.callData ?? ('calls' in plan && encodeCalls(plan.calls))
    const effects = callData ? effectsOf(account, callData) : []
    return { type: 'operation', site, account, network, effects, plain, setback, price }
  }

  async function prepare(): Promise<Approved> {
    // The nonce, and whether the account exists, depend on the operations before it. A cancel waits for nothing.
    if ('calls' in plan && plan.nonceKey !== cancelNonceKey) await context.outbox.whenIdle(account, chainId)
    const quote = await quoteOrder(context, request, { plain })
    if (site && quote.signer.kind === 'remote') {
      throw new Error(
        `On ${network.name} this account belongs to the key ${quote.signer.id}, which this wallet does not have.`,
      )
    }
    return {
      ...quote,
      payer: plain ? await findPayer(context, chainId, plainGas(quote)) : undefined,
    }
  }

  const { signature } = await context.approvals.ask({
    question: question({ state: 'preparing' }),
    signal,
    async refresh(revise, choice) {
      const attempt = ++attempts
      shown = undefined
      plain = choice.plain ?? plain
      revise(question({ state: 'preparing' }))
      const result = await prepare().catch((error: Error) => error)
      if (attempt !== attempts) return
      shown = result instanceof Error ? undefined : result
      revise(question(priceOf(result)))
    },
    check(answer) {
      if (!shown) throw new Error('This operation is not ready to be approved.')
      if (shown.signer.kind !== 'phrase' && !answer.signature)
        throw new Error("This operation needs its key's signature.")
      // No quote that is still on its way may replace the approved one.
      attempts++
    },
  })
  return { ...(shown as Approved), signature }
}

function priceOf(result: Approved | Error): Price {
  if (result instanceof Error) {
    return { state: 'blocked', reason: explainFailure(result), needsFunds: result instanceof InsufficientFundsError }
  }
  const { domain, operation, signer, payer } = result
  return {
    state: 'ready',
    maxFee: maxFee(operation, domain.version),
    createsAccount: operation.factory !== undefined,
    signer,
    request: operationRequest(domain, operation, signer),
    payer,
  }
}

/** The most that the carrying transaction should need. v0.6 wants the verification limit left over at the call. */
function plainGas({ domain, operation: { callGasLimit, verificationGasLimit } }: Quote): bigint {
  return callGasLimit + verificationGasLimit * (domain.version === '0.6' ? 2n : 1n)
}
