import { type Hex, RpcError, TransportError } from '../../chain/index.ts'
import type { Context } from '../context.ts'
import { findPhraseKey } from '../vault/phraseKeys.ts'
import { type MessageRequest, prepare, reviewMessage } from './review.ts'

/** Reviews and signs a message as the account. */
export async function signMessage(context: Context, request: MessageRequest): Promise<Hex> {
  for (let isRepeat = false; ; isRepeat = true) {
    const approved = await reviewMessage(context, request, isRepeat)
    const { signer, signable, signature } = approved
    const key = await findPhraseKey(context.keyring, signer)
    const keySignature = (await key?.sign(signable)) ?? (signature as Hex)

    // A review can stay open for hours, in which the account may be deployed, frozen or handed over.
    // A node that has gone silent is no reason to lose a signature that a group has gathered.
    const current = await prepare(context, request).catch((error) =>
      error instanceof TransportError || error instanceof RpcError ? approved : undefined,
    )
    if (current?.epoch === approved.epoch) return current.complete(keySignature)
  }
}
