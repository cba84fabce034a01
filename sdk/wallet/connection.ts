import { computed, effect } from '@preact/signals-core'
import { TransportError, toQuantity } from '../chain/index.ts'
import { errorCodes, ProviderError } from '../protocol/index.ts'
import type { Connection, RequestHandler } from '../provider/index.ts'
import type { Context } from './context.ts'
import { accountsFor } from './methods/accounts.ts'
import { chainIdFor } from './methods/method.ts'
import { methods } from './methods/table.ts'

/** Answers one page's requests, and tells it when its account or chain changes. */
export function serveConnection(context: Context, connection: Connection): RequestHandler {
  const { site, signal, emit } = connection
  const chainId = computed(() => toQuantity(BigInt(chainIdFor(context, site))))
  let toldChainId: string | undefined
  const stopTellingChain = chainId.subscribe((current) => {
    if (toldChainId) emit('chainChanged', current)
    else emit('connect', { chainId: current })
    toldChainId = current
  })

  // Requests that wait for the user die with the consent that they were made under.
  let consent = new AbortController()
  const account = computed(() => accountsFor(context, site)[0])
  let told = account.value
  const stopWatching = effect(() => {
    if (account.value === told) return
    if (told) {
      consent.abort()
      consent = new AbortController()
    }
    told = account.value
    emit('accountsChanged', accountsFor(context, site))
  })
  signal.addEventListener('abort', () => {
    stopTellingChain()
    stopWatching()
    consent.abort()
  })

  return async ({ method, params }) => {
    const run = methods.get(method)
    if (!run) throw new ProviderError(errorCodes.unsupportedMethod, `Sparekey does not support ${method}.`)
    try {
      return await run(context, { site, emit, signal: consent.signal }, params)
    } catch (error) {
      throw error instanceof TransportError ? new ProviderError(errorCodes.internal, error.message) : error
    }
  }
}
