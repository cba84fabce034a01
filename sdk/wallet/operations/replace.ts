import { RpcError } from '../../chain/index.ts'
import type { Choice } from '../approvals.ts'
import type { Context } from '../context.ts'
import { signAndDeliver } from './deliver.ts'
import { askedCallData, ClashError, isOpen, liveAttempt } from './entries.ts'
import { explainFailure } from './explain.ts'
import { planOfCallData } from './plan.ts'
import { SlotGoneError } from './quote.ts'
import { review } from './review.ts'

/**
 * Asks to send another operation with the nonce of one that is stuck: the same calls at a higher price, or none.
 * @param sharedFee Where the wallet asks by itself, as the aggregator has failed: the fee that was approved.
 * @throws If the chain decides the entry first.
 */
export async function replace(
  context: Context,
  entryId: string,
  purpose: 'speedUp' | 'cancel',
  { sharedFee, signal }: { sharedFee?: bigint; signal?: AbortSignal } = {},
): Promise<void> {
  const { accounts, outbox } = context
  let choice: Choice | undefined
  let setback: string | undefined
  for (;;) {
    const entry = outbox.get(entryId)
    const { account, chainId, attempts, effects, outcome } = entry
    if (!isOpen(outcome)) throw tooLate()
    const attempt = liveAttempt(entry) ?? attempts[0]
    const callData = askedCallData(attempt)
    choice ??= { fees: sharedFee === undefined ? 'fast' : 'standard', way: attempt.paying?.way }
    const plan = purpose === 'cancel' ? { calls: [] } : { ...planOfCallData(account, callData), sweeps: entry.sweeps }
    const request = { origin: accounts.get(account), chainId, plan, label: { id: entryId, sponsor: entry.sponsor } }
    try {
      const replacing = { purpose, effects, entryId, sharedFee }
      const approved = await review(context, { ...request, replacing, choice, setback, signal })
      choice = approved.choice
      return await signAndDeliver(context, request.label, approved)
    } catch (error) {
      if (error instanceof SlotGoneError) throw tooLate()
      if (!(error instanceof RpcError || error instanceof ClashError)) throw error
      setback = explainFailure(error)
    }
  }
}

function tooLate(): Error {
  return new Error('Too late: the chain has decided this operation meanwhile.')
}
