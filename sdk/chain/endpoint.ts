// One URL, asked once. What to do about a fault is for rpc.ts to decide.
import * as v from 'valibot'
import { RpcError, TransportError } from './rpcErrors.ts'

export interface RpcRequest {
  jsonrpc: '2.0'
  id: number
  method: string
  params: readonly unknown[]
}

export type Outcome =
  | { kind: 'result'; result: unknown }
  | { kind: 'refused' | 'limited'; error: RpcError }
  /** `lasting` if to ask this server again at once would only waste time. */
  | { kind: 'fault'; error: TransportError; lasting?: boolean }

export interface Reply {
  status: number
  /** Undefined if it is not JSON. */
  body: unknown
}

export interface Endpoint {
  /** As a sentence starts: `The node at https://example.com`. */
  name: string
  post(payload: RpcRequest | RpcRequest[], timeoutMs: number): Promise<Reply | Outcome>
  ask(request: RpcRequest, timeoutMs: number): Promise<Outcome>
}

const response = v.union([
  v.object({ error: v.object({ code: v.number(), message: v.string(), data: v.optional(v.unknown()) }) }),
  v.object({ result: v.unknown() }),
])

export interface EndpointOptions {
  headers?: Record<string, string>
  /** Reads a reply's body, to set a limit on it. */
  read?(reply: Response): Promise<string>
}

export function createEndpoint(url: string, role: string, { headers, read }: EndpointOptions = {}): Endpoint {
  // The rest of the URL often holds an API key, and errors reach dapps.
  const name = `The ${role} at ${new URL(url).origin}`

  const post: Endpoint['post'] = async (payload, timeoutMs) => {
    const body = JSON.stringify(payload)
    try {
      const reply = await fetch(url, {
        method: 'POST',
        headers: { 'content-type': 'application/json', ...headers },
        body,
        credentials: 'omit',
        // It could lead to an address that the user never chose. With 'error', Node 20 can lose the time limit
        // to its garbage collector once the headers are in.
        redirect: 'manual',
        referrerPolicy: 'no-referrer',
        signal: AbortSignal.timeout(timeoutMs),
      })
      if (reply.type === 'opaqueredirect' || (reply.status >= 300 && reply.status < 400)) {
        await reply.body?.cancel()
        return { kind: 'fault', error: new TransportError(`${name} redirects; use its final URL.`), lasting: true }
      }
      return { status: reply.status, body: parseJson(await (read ? read(reply) : reply.text())) }
    } catch (cause) {
      const lasting = ['TimeoutError', 'AbortError'].includes((cause as Error).name)
      const fault = lasting ? 'did not answer in time' : 'cannot be reached'
      const error = new TransportError(`${name} ${fault}; check that it is running.`, { cause })
      return { kind: 'fault', error, lasting }
    }
  }

  return {
    name,
    post,
    async ask(request, timeoutMs) {
      const reply = await post(request, timeoutMs)
      return 'kind' in reply ? reply : outcomeOf(reply, name)
    },
  }
}

export function outcomeOf({ status, body }: Reply, server: string): Outcome {
  const { success, output } = v.safeParse(response, body)
  if (success && 'result' in output) return { kind: 'result', result: output.result }

  // A gateway that gave up cannot know what the server behind it did, even if it says so in JSON-RPC.
  const fromGateway = [408, 502, 503, 504].includes(status)
  if (fromGateway || !(success || (status >= 400 && status < 500))) {
    const fault = success ? 'is not available' : 'did not answer with JSON-RPC'
    return { kind: 'fault', error: new TransportError(`${server} ${fault} (HTTP ${status}).`) }
  }
  const error = new RpcError(
    success && 'error' in output
      ? output.error
      : { code: status, message: `${server} refused the request (HTTP ${status}).` },
  )
  // Inside a batch, a 429 comes as the error's code.
  return { kind: status === 429 || error.code === 429 || error.code === -32504 ? 'limited' : 'refused', error }
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return undefined
  }
}
