import * as v from 'valibot'
import { type FromSigner, signerConnect, signerReady, toSigner } from '../../keys/external/signerMessages.ts'
import { toErrorPayload } from '../../protocol/errors.ts'
import { errorCodes, ProviderError } from '../../protocol/index.ts'

export interface Opener {
  /** From the browser. */
  origin: string
  /** Starts answering. Only an error with a numeric `code` is passed on in its own words. */
  serve(handle: (request: { method: string; params?: unknown }) => Promise<unknown>): void
}

/**
 * The signer's side of `openSignerWindow`.
 * @throws If no page opened this one, or one did that `isServed` refuses.
 */
export async function meetOpener(isServed: (origin: string) => boolean): Promise<Opener> {
  if (window.top !== window || !window.opener) {
    throw new Error('This page signs for a Sparekey wallet. Close it, and start from the wallet.')
  }
  const { origin, port } = await awaitConnection(window.opener)
  // Code that is loaded here later could otherwise send the wallet's tab to a look-alike.
  window.opener = null

  const send = (message: FromSigner): void => port.postMessage(message)
  window.addEventListener('pagehide', () => send({ type: 'close' }))

  const serve: Opener['serve'] = (handle) => {
    port.onmessage = async ({ data }) => {
      if (!v.is(toSigner, data)) return
      if (data.type === 'close') return window.close()
      try {
        send({ type: 'result', id: data.id, result: await handle(data) })
      } catch (error) {
        const { code, message } = toErrorPayload(error)
        send({ type: 'error', id: data.id, code, message })
      }
    }
  }
  // Every sandboxed page is `null`, so the user could not tell who asks.
  if (origin !== 'null' && isServed(origin)) return { origin, serve }

  const refusal = new ProviderError(errorCodes.unauthorized, `This page is not set up to sign for ${origin}.`)
  serve(() => Promise.reject(refusal))
  throw refusal
}

function awaitConnection(opener: Window): Promise<{ origin: string; port: MessagePort }> {
  return new Promise((resolve) => {
    window.addEventListener('message', function onMessage({ source, origin, data, ports: [port] }) {
      if (source !== opener || data !== signerConnect || !port) return
      window.removeEventListener('message', onMessage)
      resolve({ origin, port })
    })
    opener.postMessage(signerReady, '*')
  })
}
