import type { Hex } from '../../chain/index.ts'
import { handleOpsCall, toSignable } from '../../userop/index.ts'
import type { Context } from '../context.ts'
import { findPhraseKey } from '../vault/phraseKeys.ts'
import { askToCarry, type Payer } from './carry.ts'
import { isPlain, type Label } from './entries.ts'
import type { Parcel } from './outbox.ts'
import type { Approved } from './review.ts'

/** Signs what was approved, unless the screens have, and delivers it. */
export async function signAndDeliver(context: Context, label: Label, approved: Approved): Promise<void> {
  const { domain, operation, blockNumber, signer, payer, paying, sharing } = approved
  const key = await findPhraseKey(context.keyring, signer)
  const signature = (await key?.sign(toSignable(operation, domain))) ?? (approved.signature as Hex)
  return deliver(
    context,
    label,
    { domain, operation: { ...operation, signature }, paying, sharing, blockNumber },
    payer,
  )
}

/** Sends a signed operation by the bundler or, if it is priced at zero, by a plain transaction. */
export function deliver(context: Context, label: Label, parcel: Parcel, payer?: Payer): Promise<void> {
  const { domain, operation } = parcel
  const about = { site: label.site, purpose: 'It carries the signed operation to the chain.', approved: payer }
  function carry(): Promise<void> {
    // The question ends by itself when the user has sent the transaction from elsewhere.
    const decided = new AbortController()
    context.outbox.settled(label.id).then(
      () => decided.abort(),
      () => decided.abort(),
    )
    return askToCarry(context, domain.chainId, handleOpsCall(operation, domain.version), {
      ...about,
      signal: decided.signal,
    })
  }
  return context.outbox.send(label, isPlain(operation) ? { ...parcel, carry } : parcel)
}
