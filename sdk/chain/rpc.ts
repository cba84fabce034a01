import * as v from 'valibot'
import { describeIssue } from './wire.ts'

/** The server understood the request and refused it. */
export class RpcError extends Error {
  override readonly name: string = 'RpcError'
  readonly code: number
  readonly data: unknown

  constructor({ code, message, data }: { code: number; message: string; data?: unknown }, options?: ErrorOptions) {
    super(message, options)
    this.code = code
    this.data = data
  }
}

/** No usable answer came. The server may still have acted on the request. */
export class TransportError extends Error {
  override readonly name = 'TransportError'
}

export interface RpcOptions {
  url: string
  /** What errors call the server, such as `node` or `bundler`. */
  role: string
  timeoutMs?: number
}

/** Sends one request, and parses the result with `result`. Never retries: not every method is safe to repeat. */
export type Rpc = <Result extends v.GenericSchema>(
  method: string,
  params: readonly unknown[],
  result: Result,
) => Promise<v.InferOutput<Result>>

const response = v.union([
  v.object({ error: v.object({ code: v.number(), message: v.string(), data: v.optional(v.unknown()) }) }),
  v.object({ result: v.unknown() }),
])

/** JSON-RPC 2.0 over `fetch`. */
export function createRpc({ url, role, timeoutMs = 30_000 }: RpcOptions): Rpc {
  // The rest of the URL often holds an API key, and errors reach dapps.
  const server = `The ${role} at ${new URL(url).origin}`
  let lastId = 0

  async function post(body: string): Promise<{ status: number; text: string }> {
    try {
      const reply = await fetch(url, {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body,
        credentials: 'omit',
        referrerPolicy: 'no-referrer',
        signal: AbortSignal.timeout(timeoutMs),
      })
      return { status: reply.status, text: await reply.text() }
    } catch (cause) {
      const fault = (cause as Error).name === 'TimeoutError' ? 'did not answer in time' : 'cannot be reached'
      throw new TransportError(`${server} ${fault}; check that it is running.`, { cause })
    }
  }

  return async (method, params, result) => {
    const { status, text } = await post(JSON.stringify({ jsonrpc: '2.0', id: ++lastId, method, params }))
    const envelope = v.safeParse(v.pipe(v.string(), v.parseJson(), response), text)
    if (!envelope.success) throw new TransportError(`${server} did not answer with JSON-RPC (HTTP ${status}).`)
    if ('error' in envelope.output) throw new RpcError(envelope.output.error)

    const parsed = v.safeParse(result, envelope.output.result)
    if (parsed.success) return parsed.output
    throw new TransportError(`${server} gave a bad answer to ${method}: ${describeIssue(parsed.issues, 'the result')}.`)
  }
}
