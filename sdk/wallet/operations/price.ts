import type { Fees } from '../../chain/index.ts'
import type { KeyDescriptor } from '../../keys/index.ts'
import { maxFee } from '../../userop/index.ts'
import type { Cost } from '../paying/ways.ts'
import { operationRequest, type SigningRequest } from '../signing/request.ts'
import type { Payer } from './carry.ts'
import { explainFailure } from './explain.ts'
import { InsufficientFundsError } from './funds.ts'
import { NotYetError, type Quote } from './quote.ts'
import type { Speeds } from './speeds.ts'

/** How far a review has come in working out the operation. */
export type Price =
  | { state: 'preparing' }
  | { state: 'waiting'; earlierId: string; canGoAhead: boolean }
  | { state: 'blocked'; reason: string; needsFunds: boolean }
  | {
      state: 'ready'
      /** In wei, whoever pays it. */
      maxFee: bigint
      /** Of the review's `way`, and final. */
      cost: Cost
      /** When a paymaster's quote ends, in seconds since 1970. */
      validUntil?: number
      prices: Fees
      /** Absent where the choice of speed does not set the prices. */
      speeds?: Speeds
      createsAccount: boolean
      signer: KeyDescriptor
      request: SigningRequest
      payer?: Payer
    }

/** @param isPinned Whether the operation must have the nonce of an earlier attempt. */
export function priceOf(
  result: (Quote & { payer?: Payer; speeds?: Speeds }) | Error,
  { isPinned }: { isPinned: boolean },
): Price {
  if (result instanceof NotYetError) {
    const { earlier } = result
    return {
      state: 'waiting',
      earlierId: earlier.id,
      canGoAhead: !isPinned && !earlier.attempts.at(-1)?.operation.factory,
    }
  }
  if (result instanceof Error) {
    return { state: 'blocked', reason: explainFailure(result), needsFunds: result instanceof InsufficientFundsError }
  }
  const { domain, operation, signer, payer, cost, paying, speeds } = result
  const { maxFeePerGas, maxPriorityFeePerGas } = operation
  return {
    state: 'ready',
    maxFee: maxFee(operation, domain.version),
    cost,
    validUntil: paying?.validUntil,
    prices: { maxFeePerGas, maxPriorityFeePerGas },
    speeds,
    createsAccount: operation.factory !== undefined,
    signer,
    request: operationRequest(domain, operation, signer),
    payer,
  }
}
