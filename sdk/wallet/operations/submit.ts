import { type Hex, RpcError } from '../../chain/index.ts'
import type { Site } from '../../provider/index.ts'
import { type Domain, handleOpsCall, hashOperation, type Operation, toSignable } from '../../userop/index.ts'
import type { Context } from '../context.ts'
import { askToCarry, type Payer } from './carry.ts'
import { explainFailure } from './explain.ts'
import type { FinalOutcome } from './outbox.ts'
import { type ReviewRequest, review } from './review.ts'

/**
 * Reviews, signs and sends. One approval signs one operation: if it is refused, as when another tab has used
 * the nonce or prices have moved, the user sees a fresh one and decides again.
 */
export async function submit(
  context: Context,
  request: ReviewRequest & { onApproved?(): Promise<void> },
): Promise<FinalOutcome> {
  let setback: string | undefined
  for (;;) {
    const { domain, operation, signer, payer, ...answer } = await review(context, request, setback)
    const key = signer.kind === 'phrase' ? context.keyring.keyAt(signer.position) : undefined
    const signature = (await key?.sign(toSignable(operation, domain))) ?? (answer.signature as Hex)
    try {
      const sending = deliver(context, domain, { ...operation, signature }, { site: request.site, payer })
      return (await Promise.all([sending, request.onApproved?.()]))[0]
    } catch (error) {
      if (!(error instanceof RpcError)) throw error
      // Whoever completes an M-of-N can send it, and then it must not be asked for twice.
      const sentByOthers =
        signer.kind === 'threshold' && (await context.outbox.outcomeOf(domain, hashOperation(operation, domain)))
      if (sentByOthers) return sentByOthers
      setback = explainFailure(error)
    }
  }
}

/** Sends a signed operation by the bundler or, if it is priced at zero, by a plain transaction. */
export function deliver(
  context: Context,
  domain: Domain,
  operation: Operation,
  { site, payer }: { site?: Site; payer?: Payer },
): Promise<FinalOutcome> {
  const about = { site, purpose: 'It carries the signed operation to the chain.', approved: payer }
  const carry = (): Promise<void> =>
    askToCarry(context, domain.chainId, handleOpsCall(operation, domain.version), about)
  return context.outbox.send(domain, operation, operation.maxFeePerGas > 0n ? { site } : { site, carry })
}
