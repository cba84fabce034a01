// What providers had before `request`. EIP-1193 lists them as deprecated, and web3.js and web3-react still call them.
import type { Provider } from '../../sdk/client/index.ts'
import { toErrorPayload } from '../../sdk/protocol/errors.ts'
import type { ErrorPayload } from '../../sdk/protocol/index.ts'

interface Payload {
  id?: unknown
  method: string
  params?: unknown
}
type Response = { id: unknown; jsonrpc: '2.0'; result?: unknown; error?: ErrorPayload }
type Callback = (error: unknown, response: Response | Response[]) => void

export interface DeprecatedMethods {
  enable(): Promise<unknown>
  sendAsync(payload: Payload | Payload[], callback: Callback): void
  send(methodOrPayload: string | Payload | Payload[], paramsOrCallback?: unknown): Promise<Response> | undefined
}

export function deprecatedMethods(request: Provider['request']): DeprecatedMethods {
  const succeed = async (payload: Payload): Promise<Response> => ({
    result: await request(payload),
    id: payload.id,
    jsonrpc: '2.0',
  })
  const failure = (payload: Payload | undefined, error: unknown): Response => ({
    id: payload?.id,
    jsonrpc: '2.0',
    error: toErrorPayload(error),
  })

  function sendAsync(payload: Payload | Payload[], callback: Callback): void {
    if (Array.isArray(payload)) {
      // A batch as a whole succeeds, and each response carries its own error.
      const responses = payload.map((one) => succeed(one).catch((error) => failure(one, error)))
      void Promise.all(responses).then((all) => callback(null, all))
    } else {
      succeed(payload).then(
        (response) => callback(null, response),
        (error) => callback(error, failure(payload, error)),
      )
    }
  }

  return {
    enable: () => request({ method: 'eth_requestAccounts' }),
    sendAsync,
    send(first, second) {
      if (typeof first === 'string') return succeed({ method: first, params: second })
      if (typeof second !== 'function') return succeed(first as Payload)
      sendAsync(first, second as Callback)
    },
  }
}
