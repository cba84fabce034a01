import { type Address, type Hex, type Network, RpcError } from '../../chain/index.ts'
import { sendTransaction } from '../../keys/index.ts'
import type { Site } from '../../provider/index.ts'
import { type Domain, handleOpsCall, hashOperation, type Operation, toSignable } from '../../userop/index.ts'
import type { Context } from '../context.ts'
import { explainFailure } from './explain.ts'
import type { FinalOutcome } from './outbox.ts'
import type { Payer } from './payer.ts'
import { type ReviewRequest, review } from './review.ts'

/** A signed operation that the user must send from another wallet. Approving says that they have. */
export interface RelayQuestion {
  type: 'relay'
  site?: Site
  network: Network
  to: Address
  data: Hex
}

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
  { outbox, networks, keyring, approvals }: Context,
  domain: Domain,
  operation: Operation,
  { site, payer }: { site?: Site; payer?: Payer },
): Promise<FinalOutcome> {
  if (operation.maxFeePerGas > 0n) return outbox.send(domain, operation, { site })

  const call = handleOpsCall(operation, domain.version)
  const carry = (): Promise<unknown> =>
    payer?.canPay
      ? sendTransaction(networks.node(domain.chainId), keyring.keyAt(0), call, payer.fees)
      : approvals.ask({ question: { type: 'relay', site, network: networks.get(domain.chainId), ...call } })
  return outbox.send(domain, operation, { site, carry })
}
