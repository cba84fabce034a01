import {
  createRequestEnvelope,
  type NotaryCall,
  type RequestDraft,
  type RequestEnvelope,
  readSignatureRequest,
  requestIdOf,
  requestSignatureCall,
} from 'sparekey/as2'
import type { Address, Hex } from 'sparekey/chain'
import type { BuiltClauses } from '../clauses/drafts.ts'
import type { Dapp, Report } from '../page/dapp.ts'
import { send } from '../wallets/send.ts'
import { secureTexts } from './secureTexts.ts'

interface Filled {
  draft: Omit<RequestDraft, 'chainId' | 'requester'>
  files: Record<Hex, Blob>
  clauses: BuiltClauses
}

type SendRequest = (filled: Filled, report: Report) => Promise<Hex>

const noSalt: Hex = `0x${'00'.repeat(32)}`

/** Sends one form's request and gives its id. Trying again after a failure that only seemed one makes no second request. */
export function createRequestSender(dapp: Dapp): SendRequest {
  /** By all that they say but their salt, so that the same form gives the same request again. */
  const tried = new Map<Hex, RequestEnvelope>()
  const mentioned = new Set<Hex>()
  const hasLanded = async (id: Hex): Promise<boolean> => Boolean(await readSignatureRequest(dapp.node, id))

  function envelopeFor({ draft, clauses }: Filled, requester: Address): RequestEnvelope {
    const { payment: paymentClause, time: timeClause, secrets } = clauses
    const { chainId } = dapp.network
    const fresh = createRequestEnvelope({ ...draft, chainId, requester, paymentClause, timeClause, secrets })
    const content = requestIdOf({ ...fresh, salt: noSalt })
    const envelope = tried.get(content) ?? fresh
    tried.set(content, envelope)
    return envelope
  }

  /** Stops once for each, since the user took it for failed and its signers can still sign it. */
  async function mentionEarlierVersions(): Promise<void> {
    for (const id of Array.from(tried.values(), requestIdOf)) {
      if (mentioned.has(id) || !(await hasLanded(id))) continue
      mentioned.add(id)
      throw new Error(
        'Your earlier try reached the chain after all, without your changes. Send again to make this a second request, then cancel the first under Sent.',
      )
    }
  }

  return async (filled, report) => {
    let id: Hex | undefined
    async function prepare(requester: Address): Promise<NotaryCall[]> {
      const envelope = envelopeFor(filled, requester)
      id = requestIdOf(envelope)
      if (await hasLanded(id)) return []
      await mentionEarlierVersions()
      await secureTexts(id, { envelope, files: filled.files })
      return [requestSignatureCall(envelope), ...filled.clauses.calls(id)]
    }

    let failure: unknown = new Error('The transaction went through but made no request. Try again.')
    await send(dapp, prepare, report).catch((error) => {
      failure = error
    })
    // If only a clause failed, the request's page says so and offers to attach it.
    if (id && (await hasLanded(id))) return id
    throw failure
  }
}
