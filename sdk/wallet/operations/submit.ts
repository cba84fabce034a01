import { RpcError } from '../../chain/index.ts'
import { sleep } from '../../chain/sleep.ts'
import { errorCodes, ProviderError } from '../../protocol/index.ts'
import { randomUuid } from '../../protocol/randomUuid.ts'
import type { Site } from '../../provider/index.ts'
import { classifyOperationError } from '../../userop/index.ts'
import type { Context } from '../context.ts'
import { walletCodes } from '../methods/codes.ts'
import { isSameSite } from '../permissions.ts'
import type { ActivityEntry } from '../storage/activity.ts'
import { signAndDeliver } from './deliver.ts'
import { ClashError, isSameRequest, type Label } from './entries.ts'
import { explainFailure } from './explain.ts'
import { SlotGoneError } from './quote.ts'
import { renew } from './renew.ts'
import { type Approved, type ReviewRequest, refuseIfTooLarge, review } from './review.ts'
import { isSweep } from './sweep.ts'

interface Submission extends Omit<ReviewRequest, 'label'>, Omit<Label, 'id'> {
  onApproved?(): Promise<void>
}

const maxRenewals = 8
const maxLooks = 30

/**
 * Reviews, signs and sends, and resolves with the entry once its operation is on its way. However often that takes
 * signing, the request is carried out at most once.
 */
export async function submit(context: Context, request: Submission): Promise<ActivityEntry> {
  let recording: Promise<void> | undefined
  const onApproved = async (): Promise<void> => {
    // What is on its way must be reported as such, whether or not this could be stored.
    recording ??= request.onApproved?.().catch(() => {})
    await recording
  }
  const entry = await carryOut(context, { ...request, onApproved })
  // Another signer may have sent it.
  await onApproved()
  return entry
}

async function carryOut(context: Context, request: Submission): Promise<ActivityEntry> {
  const { outbox } = context
  const { site, token, batchId, pinned, plan, sponsor } = request
  const label: Label = { id: randomUuid(), site, token, batchId, pinned, sponsor, sweeps: isSweep(plan) || undefined }
  let { choice } = request
  let setback: string | undefined
  let renewed: Approved | undefined
  for (let renewals = 0; ; ) {
    const earlier = outbox.find(label.id) ?? findRepeated(context, request)
    if (earlier && (earlier.id !== label.id || hasLeft(earlier))) return earlier
    if (site && batchId !== undefined && !earlier) refuseIfIdIsUsed(context, site, batchId)

    let approved: Approved | undefined
    try {
      approved = renewed ?? (await review(context, { ...request, label, choice, setback }))
      choice = approved.choice
      if (await isCreatedMeanwhile(context, approved))
        throw new ClashError('Someone else has created the account meanwhile.')
      await Promise.all([signAndDeliver(context, label, approved), request.onApproved?.()])
      return outbox.get(label.id)
    } catch (error) {
      if (!(error instanceof RpcError || error instanceof ClashError || error instanceof SlotGoneError)) {
        // No dapp is told of a rejection while an earlier attempt has landed.
        const entry = outbox.find(label.id) && (await outbox.check(label.id).catch(() => outbox.find(label.id)))
        if (entry && hasLeft(entry)) return entry
        throw error
      }
      if (batchId !== undefined) refuseIfTooLarge(error)
      setback = explainFailure(error)
      const canRenew = approved && isOvertaken(error) && renewals++ < maxRenewals
      renewed = approved && canRenew ? await renew(context, request, label.id, approved) : undefined
      // Whoever completes an M-of-N can send it, and then it must not be asked for twice.
      if (!renewed && outbox.find(label.id)) await learnOutcome(context, label.id, error)
    }
  }
}

/** The entry of a request that a shell has handed over before. It is answered from that, and never asked again. */
export function findRepeated(
  { outbox }: Context,
  { site, token }: { site?: Site; token?: string },
): ActivityEntry | undefined {
  return token ? outbox.entries.value.find((entry) => isSameRequest(entry, { site, token })) : undefined
}

function hasLeft({ outcome: { state } }: ActivityEntry): boolean {
  return state !== 'refused' && state !== 'replaced'
}

function refuseIfIdIsUsed({ outbox, approvals }: Context, site: Site, batchId: string): void {
  const waiting = approvals.waiting.value.filter((other) => other.type === 'operation')
  if (
    [...outbox.entries.value, ...waiting].some((other) => other.batchId === batchId && isSameSite(other.site, site))
  ) {
    throw new ProviderError(walletCodes.duplicateId, 'This site has used that id already.')
  }
}

/** The one look at the chain between an approval and its send, made once in an account's life. */
async function isCreatedMeanwhile({ networks }: Context, { domain, operation }: Approved): Promise<boolean> {
  if (!operation.factory) return false
  return (
    (await networks
      .node(domain.chainId)
      .getCode(operation.sender)
      .catch(() => '0x')) !== '0x'
  )
}

function isOvertaken(error: Error): boolean {
  return (
    error instanceof ClashError || ['nonceUsed', 'nonceHeld', 'alreadyDeployed'].includes(classifyOperationError(error))
  )
}

/** With its nonce used, a refused entry cannot be asked again until the chain says by whom. */
async function learnOutcome({ outbox }: Context, id: string, error: Error): Promise<void> {
  for (let look = 0; look < maxLooks; look++) {
    const entry = await outbox.check(id).catch(() => outbox.get(id))
    if (entry.outcome.state !== 'refused' || !(error instanceof SlotGoneError)) return
    await sleep(2000)
  }
  const message =
    "The node does not say whether the operation landed. Look at the wallet's activity before you try again."
  throw new ProviderError(errorCodes.internal, message)
}
