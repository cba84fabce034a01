import { toErrorPayload } from '../protocol/errors.ts'
import {
  type ClientMessage,
  errorCodes,
  ProviderError,
  protocolVersions,
  type Transport,
  type WalletInfo,
  type WalletMessage,
} from '../protocol/index.ts'
import { randomUuid } from '../protocol/randomUuid.ts'
import { checkRequest, type ProviderRequest } from './checkRequest.ts'

/** Who is asking. Tie consent to both fields: any page can claim to host any other. */
export interface Site {
  /** From the browser, unless `reportedBy` is set. */
  origin: string
  /** The origin, from the browser, of a host that says it is relaying for `origin`. */
  reportedBy?: string
}

/** One client in one page. */
export interface Connection {
  site: Site
  /** Aborts when the page goes away. Drop its pending approvals then. */
  signal: AbortSignal
  /** Sends an EIP-1193 event. */
  emit(name: string, data: unknown): void
}

/** Resolves with JSON. An error with a numeric `code` reaches the dapp; any other is hidden from it. */
export type RequestHandler = (request: ProviderRequest) => Promise<unknown>

export interface ServeOptions {
  info: Omit<WalletInfo, 'uuid'>
  transport: Transport
  connect(connection: Connection): RequestHandler
}

interface OpenConnection {
  handle: RequestHandler
  /** The ids of its unanswered requests. */
  waiting: Set<number>
  respond(id: number, outcome: { result: unknown } | { error: unknown }): void
  close(): void
}

const maxConnections = 64
/** For all the clients of a window together, so that a flood stops here and never reaches a shared wallet. */
const maxUnanswered = { requests: 1024, characters: 16_000_000 }

/**
 * Answers the protocol as a wallet, until the returned function is called.
 * Clients that were there first find it too.
 */
export function serveWallet({ info, transport, connect }: ServeOptions): () => void {
  const wallet = randomUuid()
  const announcement: WalletMessage = {
    type: 'announce',
    wallet,
    info: { ...info, uuid: wallet },
    versions: protocolVersions,
  }
  const connections = new Map<string, OpenConnection>()
  const unanswered = { requests: 0, characters: 0 }

  function open({ client, dappOrigin }: ClientMessage, origin: string): OpenConnection {
    const recipient = { wallet, client, ...(dappOrigin && { dappOrigin }) }
    const closing = new AbortController()
    const waiting = new Set<number>()

    const respond: OpenConnection['respond'] = (id, outcome) => {
      if (!waiting.delete(id)) return
      const payload = 'error' in outcome ? { error: toErrorPayload(outcome.error) } : { result: outcome.result ?? null }
      transport.send({ type: 'response', ...recipient, id, ...payload }, origin)
    }
    const handle = connect({
      site: dappOrigin ? { origin: dappOrigin, reportedBy: origin } : { origin },
      signal: closing.signal,
      emit(name, data) {
        if (!closing.signal.aborted) transport.send({ type: 'event', ...recipient, name, data }, origin)
      },
    })
    function close(): void {
      const error = new ProviderError(errorCodes.disconnected, 'The connection to the wallet was closed.')
      for (const id of waiting) respond(id, { error })
      closing.abort()
    }
    return { handle, waiting, respond, close }
  }

  async function answer(connection: OpenConnection, message: ClientMessage & { type: 'request' }): Promise<void> {
    connection.waiting.add(message.id)
    unanswered.requests++
    let size = 0
    try {
      if (!protocolVersions.includes(message.protocolVersion)) {
        const supported = { versions: protocolVersions }
        throw new ProviderError(
          errorCodes.unsupportedVersion,
          `Protocol version ${message.protocolVersion} is unknown.`,
          supported,
        )
      }
      const request = checkRequest(message)
      size = request.params ? JSON.stringify(request.params).length : 0
      unanswered.characters += size
      if (unanswered.requests > maxUnanswered.requests || unanswered.characters > maxUnanswered.characters) {
        throw new ProviderError(errorCodes.limitExceeded, 'A page may have 1,024 requests, or 16 MB, unanswered.')
      }
      connection.respond(message.id, { result: await connection.handle(request) })
    } catch (error) {
      connection.respond(message.id, { error })
    } finally {
      unanswered.requests--
      unanswered.characters -= size
    }
  }

  const stopListening = transport.listen((message, origin) => {
    const key = JSON.stringify([origin, message.dappOrigin, message.client])
    if (message.type === 'leave') {
      connections.get(key)?.close()
      connections.delete(key)
      return
    }
    if (message.type === 'request' && message.wallet !== wallet) return
    // Before the connection opens, whose first event a client could not place otherwise.
    if (message.type === 'discover') transport.send(announcement, origin)
    if (!connections.has(key) && connections.size < maxConnections) connections.set(key, open(message, origin))

    const connection = connections.get(key)
    if (message.type !== 'request') return
    if (connection) return void answer(connection, message)
    const { client, dappOrigin, id } = message
    const error = { code: errorCodes.limitExceeded, message: `A page may have ${maxConnections} clients.` }
    transport.send({ type: 'response', wallet, client, ...(dappOrigin && { dappOrigin }), id, error }, origin)
  })

  transport.send(announcement, '*')
  // Opens a connection to each client, so that it hears events before it has asked anything.
  transport.send({ type: 'rollCall' }, '*')

  return () => {
    stopListening()
    for (const connection of connections.values()) connection.close()
    transport.send({ type: 'withdraw', wallet }, '*')
  }
}
