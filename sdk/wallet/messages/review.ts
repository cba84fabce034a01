import { type PreparedSignature, prepareSignature } from '../../account/index.ts'
import type { Message } from '../../account/nesting.ts'
import type { Address, Hex, Network } from '../../chain/index.ts'
import type { KeyDescriptor } from '../../keys/index.ts'
import type { Site } from '../../provider/index.ts'
import { requireVerifiable } from '../blsSupport.ts'
import type { Context } from '../context.ts'
import { requestFor, type SigningRequest } from '../signing/request.ts'
import { isOfPhrase } from '../vault/phraseKeys.ts'

export type Signing =
  | { state: 'preparing' }
  | { state: 'blocked'; reason: string }
  | { state: 'ready'; signer: KeyDescriptor; request: SigningRequest }

export interface MessageReview {
  type: 'message'
  site: Site
  account: Address
  network: Network
  message: Message
  /** Whether the account changed under a signature that was approved a moment ago. */
  isRepeat: boolean
  signing: Signing
}

export interface MessageRequest {
  site: Site
  signal: AbortSignal
  account: Address
  chainId: number
  message: Message
}

interface Prepared extends PreparedSignature {
  signer: KeyDescriptor
}

/** Shows the message, reads the account while the user reads that, and resolves with what they approved. */
export async function reviewMessage(
  context: Context,
  request: MessageRequest,
  isRepeat: boolean,
): Promise<Prepared & { signature?: Hex }> {
  const { site, signal, account, chainId, message } = request
  const network = context.networks.get(chainId)
  let shown: Prepared | undefined
  let attempts = 0

  function question(signing: Signing): MessageReview {
    return { type: 'message', site, account, network, message, isRepeat, signing }
  }

  function signingOf(result: Prepared | Error): Signing {
    if (result instanceof Error) return { state: 'blocked', reason: result.message }
    const { signer, epoch } = result
    const subject = { type: 'message', account, epoch, message } as const
    return { state: 'ready', signer, request: requestFor({ chainId, subject }, signer) }
  }

  const { signature } = await context.approvals.ask({
    question: question({ state: 'preparing' }),
    signal,
    async refresh(revise) {
      const attempt = ++attempts
      shown = undefined
      revise(question({ state: 'preparing' }))
      const result = await prepare(context, request).catch((error: Error) => error)
      if (attempt !== attempts) return
      shown = result instanceof Error ? undefined : result
      revise(question(signingOf(result)))
    },
    check(answer) {
      if (!shown) throw new Error('This message is not ready to be signed.')
      if (!isOfPhrase(shown.signer) && !answer.signature) throw new Error("This message needs its key's signature.")
    },
  })
  return { ...(shown as Prepared), signature }
}

/** @throws With a sentence for the user, if the wallet cannot make a valid signature now. */
export async function prepare(
  { accounts, keys, networks }: Context,
  { account, chainId, message }: MessageRequest,
): Promise<Prepared> {
  const { name } = networks.get(chainId)
  const prepared = await prepareSignature(networks.node(chainId), accounts.get(account), message)
  if (prepared.chainId !== chainId)
    throw new Error(`The node of ${name} is on chain ${prepared.chainId}, not ${chainId}.`)
  const signer = keys.describe(prepared.owner)
  if (signer.kind === 'remote') {
    throw new Error(`On ${name} this account belongs to the key ${signer.id}, which this wallet does not have.`)
  }
  await requireVerifiable(networks, chainId, signer)
  return { ...prepared, signer }
}
