import * as v from 'valibot'
import type { RpcRequest } from './endpoint.ts'
import { TransportError } from './rpcErrors.ts'
import { createServers, type Server, type ServerOptions } from './servers.ts'
import { sleep } from './sleep.ts'
import { describeIssue } from './wire.ts'

export interface RpcOptions extends ServerOptions {
  /** How long the last server left may take; 30 s by default. One with a fallback behind it gets a third. */
  timeoutMs?: number
}

/**
 * Sends a request, and parses the result with `result`. Up to three retries follow a transport fault, HTTP 429 or
 * -32504, unless `retry` is false or the method is not known to be safe to repeat.
 * @throws {RpcError} If the server refused. For a signed transaction or operation, no attempt went unanswered.
 * @throws {TransportError} If no usable answer came. If a retry was refused, that refusal is the cause.
 */
export type Rpc = <Result extends v.GenericSchema>(
  method: string,
  params: readonly unknown[],
  result: Result,
  options?: { retry?: boolean },
) => Promise<v.InferOutput<Result>>

const retries = 3
const pausesMs = { fault: [100, 300, 600], limited: [1000, 2000, 4000] }

/** Methods that change nothing. `eth_getFilterChanges` is not one: it moves the filter on. */
const reads =
  /^(eth_(get(?!FilterChanges)\w+|estimate\w+|call|chainId|blockNumber|gasPrice|maxPriorityFeePerGas|blobBaseFee|feeHistory|createAccessList|simulateV1|syncing|accounts|protocolVersion|supportedEntryPoints)|(net|web3)_\w+|(pimlico|pm)_get\w+|debug_trace\w+)$/
/** What is signed lands once, however often it is sent. */
const signedSends = /^eth_send(RawTransaction|UserOperation)$/

/** JSON-RPC 2.0 over `fetch`. It stays with a URL for as long as that answers. */
export function createRpc({ timeoutMs = 30_000, ...options }: RpcOptions): Rpc {
  const servers = createServers(options)
  let current = servers[0] as Server
  let lastId = 0

  async function persist(request: RpcRequest, retry: boolean): Promise<{ server: Server; result: unknown }> {
    const isRead = reads.test(request.method)
    const isSend = signedSends.test(request.method)
    const mayRetry = retry && (isRead || isSend)
    // A batch is as slow as its slowest part, and is sent again where it is refused.
    const alone = !isRead || request.method === 'eth_getLogs' || request.method === 'eth_feeHistory'
    const faults = new Map<Server, TransportError>()
    const givenUp = new Set<Server>()
    const paused = { fault: 0, limited: 0 }

    for (let attempt = 0, server = current; ; attempt++) {
      const isLast = !mayRetry || attempt === retries
      const patient = isLast || faults.has(server) || faults.size === servers.length - 1
      const outcome = await server.ask(request, { timeoutMs: patient ? timeoutMs : Math.ceil(timeoutMs / 3), alone })
      if (outcome.kind !== 'fault' && faults.size > 0) current = server
      if (outcome.kind === 'result') return { server, result: outcome.result }

      if (outcome.kind === 'fault') {
        faults.set(server, outcome.error)
        // A server that kept silent is not asked again, or one call could take two minutes.
        if (outcome.lasting) givenUp.add(server)
        const after = servers.indexOf(server) + 1
        const next = [...servers.slice(after), ...servers.slice(0, after)].find((other) => !givenUp.has(other))
        // With more URLs than attempts, the next call must start where this one stopped.
        if (next && mayRetry && current === server) current = next
        if (isLast || !next) throw joinFaults([...faults.values()])
        server = next
        if (!faults.has(next)) continue
      } else if (isLast || outcome.kind === 'refused') {
        // The lost attempt may have been accepted, and be the very reason for this refusal.
        throw isSend && faults.size > 0 ? inDoubt(server, outcome.error) : outcome.error
      }
      const kind = outcome.kind === 'fault' ? 'fault' : 'limited'
      await sleep(pausesMs[kind][paused[kind]++] ?? 0)
    }
  }

  return async (method, params, schema, { retry = true } = {}) => {
    const { server, result } = await persist({ jsonrpc: '2.0', id: ++lastId, method, params }, retry)
    const parsed = v.safeParse(schema, result)
    if (parsed.success) return parsed.output
    const issue = describeIssue(parsed.issues, 'the result')
    throw new TransportError(`${server.name} gave a bad answer to ${method}: ${issue}.`)
  }
}

function joinFaults(faults: TransportError[]): TransportError {
  const [first] = faults as [TransportError]
  if (faults.length === 1) return first
  return new TransportError(faults.map(({ message }) => message).join(' '), { cause: first })
}

function inDoubt(server: Server, cause: Error): TransportError {
  return new TransportError(`${server.name} refused a retry, but an earlier attempt may have got through.`, { cause })
}
