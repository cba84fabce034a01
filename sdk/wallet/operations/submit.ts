import { RpcError } from '../../chain/index.ts'
import type { Context } from '../context.ts'
import { effectOf } from './effects.ts'
import { explainFailure } from './explain.ts'
import type { FinalOutcome } from './outbox.ts'
import { type OperationRequest, reviewCalls } from './review.ts'

/**
 * Reviews, signs and sends. One approval signs one operation: if the bundler refuses it, as when another tab
 * has used the nonce or prices have moved, the user sees a fresh one and decides again.
 */
export async function submitCalls(context: Context, request: OperationRequest): Promise<FinalOutcome> {
  const effects = request.calls.map(effectOf)
  let setback: string | undefined
  for (;;) {
    const quote = await reviewCalls(context, request, { effects, setback })
    try {
      return await context.outbox.send(quote, context.keyring.keyAt(quote.signer.position), {
        site: request.site,
        effects,
      })
    } catch (error) {
      if (!(error instanceof RpcError)) throw error
      setback = explainFailure(error)
    }
  }
}
