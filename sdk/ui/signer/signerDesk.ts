import { type ReadonlySignal, signal } from '@preact/signals'
import { errorCodes, ProviderError } from '../../provider/index.ts'
import { parseSignerRequest, type SignerRequest } from './signerRequest.ts'

/** Where a signer window can get signatures from. */
export interface Signer {
  /** The label of its button. */
  name: string
  /** A `data:` URL. */
  icon?: string
  /** It signs for every chain, so a switch changes nothing and needs no click. */
  isChainless?: boolean
  answer(request: SignerRequest): Promise<unknown>
}

/** A request that waits for the user. */
export interface Question {
  id: number
  request: SignerRequest
  /** The one chosen earlier. There is none while the question is which to choose. */
  signer: Signer | undefined
  /** Rejects, and stays open, with an error that has no code: that one is for the user, who may try again. */
  approve(signer: Signer): Promise<void>
  reject(): void
}

export interface SignerDesk {
  question: ReadonlySignal<Question | undefined>
  handle(request: { method: string; params?: unknown }): Promise<unknown>
}

/**
 * Holds each request until the user's click. A wallet remembers its consent by origin, and would give
 * whoever opened this window all that it has granted to ours.
 */
export function createSignerDesk(): SignerDesk {
  const question = signal<Question | undefined>(undefined)
  let chosen: Signer | undefined
  let lastId = 0

  function ask(request: SignerRequest, signer: Signer | undefined): Promise<unknown> {
    const id = ++lastId
    return new Promise((resolve, reject) => {
      // A wallet may answer long after the user gave up, when another question is showing.
      function settle(outcome: () => void): void {
        if (question.value?.id !== id) return
        question.value = undefined
        outcome()
      }
      async function approve(picked: Signer): Promise<void> {
        try {
          const result = await picked.answer(request)
          settle(() => {
            chosen = picked
            resolve(result)
          })
        } catch (error) {
          if (!Number.isSafeInteger(Object(error).code)) throw error
          settle(() => reject(error))
        }
      }
      const refuse = (): void => reject(new ProviderError(errorCodes.rejected, 'The user rejected the request.'))
      question.value = { id, request, signer, approve, reject: () => settle(refuse) }
    })
  }

  async function handle(given: { method: string; params?: unknown }): Promise<unknown> {
    const request = parseSignerRequest(given)
    if (question.value) throw new ProviderError(errorCodes.alreadyPending, 'Another request is waiting for the user.')
    if (request.method === 'eth_requestAccounts') return ask(request, undefined)
    if (!chosen) throw new ProviderError(errorCodes.unauthorized, 'Ask for eth_requestAccounts first.')
    // Wallets tell any page their chain, with no consent to borrow.
    const isFree =
      request.method === 'eth_chainId' || (request.method === 'wallet_switchEthereumChain' && chosen.isChainless)
    return isFree ? chosen.answer(request) : ask(request, chosen)
  }

  return { question, handle }
}
