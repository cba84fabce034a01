// What a wallet page and its signer window say to each other. Only the two greetings go from window to window.
// The rest uses the port that `connect` carries, which neither a frame nor a later page in either window can hear.
import * as v from 'valibot'

/** To the opener, whoever that is. */
export const signerReady = 'sparekey-signer/1:ready'
/** To the signer's origin only, with a port. The browser tells the signer who sent it. */
export const signerConnect = 'sparekey-signer/1:connect'

const close = v.object({ type: v.literal('close') })

export const toSigner = v.variant('type', [
  v.object({ type: v.literal('request'), id: v.number(), method: v.string(), params: v.optional(v.unknown()) }),
  close,
])
export type ToSigner = v.InferOutput<typeof toSigner>

export const fromSigner = v.variant('type', [
  v.object({ type: v.literal('result'), id: v.number(), result: v.unknown() }),
  v.object({ type: v.literal('error'), id: v.number(), code: v.number(), message: v.string() }),
  close,
])
export type FromSigner = v.InferOutput<typeof fromSigner>
