// The step that needs a key: a shared operation that no bundler takes as it is gets another attempt, priced to go alone.
import { effect, untracked } from '@preact/signals-core'
import { readBlsSignature } from '../../keys/index.ts'
import { errorCodes, ProviderError } from '../../protocol/index.ts'
import { maxFee } from '../../userop/index.ts'
import type { Context } from '../context.ts'
import { signAndDeliver } from '../operations/deliver.ts'
import { liveAttempt } from '../operations/entries.ts'
import { planOfCallData } from '../operations/plan.ts'
import { draftOrder } from '../operations/quote.ts'
import { withinApproval } from '../operations/renew.ts'
import { replace } from '../operations/replace.ts'
import type { Approved } from '../operations/review.ts'
import type { ActivityEntry, Attempt } from '../storage/activity.ts'
import { isOfPhrase } from '../vault/phraseKeys.ts'

/** It goes by what is stored, so a restarted wallet carries on once it is unlocked. */
export function watchForFallbacks(context: Context): void {
  const { accounts, keyring, outbox } = context
  const busy = new Set<string>()
  effect(() => {
    if (keyring.status.value === 'locked') return
    for (const entry of outbox.pending.value) {
      const { id } = entry
      const attempt = failedAttempt(context, id)
      if (!attempt || !accounts.find(entry.account) || isBeingReplaced(context, id) || busy.has(id)) continue
      busy.add(id)
      // After any failure the entry is still pending, and the user can speed it up or cancel it.
      untracked(() => fallBack(context, entry, attempt))
        .catch(() => {})
        .finally(() => busy.delete(id))
    }
  })
}

async function fallBack(context: Context, entry: ActivityEntry, attempt: Attempt): Promise<void> {
  const { outbox } = context
  const { id } = entry
  const sharedFee = maxFee(attempt.operation, entry.version)
  const unasked = await withinSharedFee(context, entry, attempt, sharedFee).catch(() => undefined)
  // The user may have begun to cancel it while it was being priced.
  if (unasked && needsFallback(context, id)) await signAndDeliver(context, { id }, unasked).catch(() => {})
  if (!needsFallback(context, id)) return

  // The question ends by itself when the operation lands, or another tab gets its answer.
  const moot = new AbortController()
  const stop = effect(() => {
    if (!failedAttempt(context, id) && isBeingReplaced(context, id)) queueMicrotask(() => moot.abort())
  })
  try {
    await replace(context, id, 'speedUp', { sharedFee, signal: moot.signal })
  } catch (error) {
    if (error instanceof ProviderError && error.code === errorCodes.rejected) await outbox.keepSharing(id, attempt.hash)
  } finally {
    stop()
  }
}

/** The same calls alone, if the engine can sign them for no more than was approved. It is tried once. */
async function withinSharedFee(
  context: Context,
  entry: ActivityEntry,
  { operation }: Attempt,
  most: bigint,
): Promise<Approved | undefined> {
  const { account, chainId, version, sweeps, attempts } = entry
  const key = readBlsSignature(operation.signature)
  const signer = key && context.keys.describe(key.id)
  if (!signer || !isOfPhrase(signer) || attempts.length > 1) return undefined
  const plan = { ...planOfCallData(account, operation.callData), sweeps }
  const draft = await draftOrder(
    context,
    { origin: context.accounts.get(account), chainId, plan, continues: entry },
    {},
  )
  const quote = { domain: { chainId, version }, operation, signer, blockNumber: draft.facts.blockNumber }
  return withinApproval(context, draft, { ...quote, cost: { type: 'coin', most }, choice: {} }, undefined)
}

function failedAttempt({ outbox }: Context, id: string): Attempt | undefined {
  const entry = outbox.pending.value.find((other) => other.id === id)
  const attempt = entry && liveAttempt(entry)
  return attempt?.sharing?.state === 'failed' ? attempt : undefined
}

function needsFallback(context: Context, id: string): boolean {
  return failedAttempt(context, id) !== undefined && !isBeingReplaced(context, id)
}

function isBeingReplaced({ approvals }: Context, id: string): boolean {
  return approvals.waiting.value.some((asked) => asked.type === 'operation' && asked.replacing?.entryId === id)
}
