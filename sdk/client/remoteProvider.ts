import { errorCodes, ProviderError, type WalletMessage } from '../protocol/index.ts'

// biome-ignore lint/suspicious/noExplicitAny: each event has its own argument, and callers annotate it.
type Listener = (data: any) => void

/** EIP-1193. */
export interface Provider {
  /** Rejects with a `ProviderError`. */
  request(request: { method: string; params?: unknown }): Promise<unknown>
  on(event: string, listener: Listener): Provider
  removeListener(event: string, listener: Listener): Provider
}

export interface RemoteProvider {
  provider: Provider
  /** Any message from the wallet; each also shows that it is alive. */
  receive(message: WalletMessage): void
  /** Fails the requests that are waiting. */
  abandonRequests(): void
}

export interface RemoteProviderOptions {
  /** Returns false if the wallet is gone. */
  send(request: { id: number; method: string; params: unknown }): boolean
  /** Asks the wallet for a sign of life. */
  probe(): void
  onSilence(): void
}

// A user may take any time to answer, so a request has no deadline. Its wallet must only keep answering probes.
const probeIntervalMs = 3000
const maxMissedProbes = 3

export function createRemoteProvider({ send, probe, onSilence }: RemoteProviderOptions): RemoteProvider {
  const waiting = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>()
  const listeners = new Map<string, Listener[]>()
  let lastId = 0
  let missedProbes = 0
  let watchdog: ReturnType<typeof setInterval> | undefined

  const disconnected = (): ProviderError =>
    new ProviderError(errorCodes.disconnected, 'The wallet is no longer answering.')

  function watch(): void {
    if (!waiting.size) {
      clearInterval(watchdog)
      watchdog = undefined
    } else if (missedProbes++ < maxMissedProbes) probe()
    else onSilence()
  }

  function emit(event: string, data: unknown): void {
    // One at a time, so that a listener that throws does not stop the others.
    for (const listener of listeners.get(event) ?? []) queueMicrotask(() => listener(data))
  }

  function abandonRequests(): void {
    for (const { reject } of waiting.values()) reject(disconnected())
    waiting.clear()
  }

  const provider: Provider = {
    request: (request) =>
      new Promise((resolve, reject) => {
        const id = ++lastId
        if (!send({ id, ...toJson(request) })) throw disconnected()
        waiting.set(id, { resolve, reject })
        watchdog ??= setInterval(watch, probeIntervalMs)
      }),
    on(event, listener) {
      listeners.set(event, [...(listeners.get(event) ?? []), listener])
      return provider
    },
    removeListener(event, listener) {
      listeners.set(event, listeners.get(event)?.filter((other) => other !== listener) ?? [])
      return provider
    },
  }

  return {
    provider,
    abandonRequests,
    receive(message) {
      missedProbes = 0
      if (message.type === 'event') emit(message.name, message.data)
      if (message.type === 'withdraw') {
        abandonRequests()
        emit('disconnect', disconnected())
      }
      if (message.type === 'response') {
        const { id, result, error } = message
        if (error) waiting.get(id)?.reject(new ProviderError(error.code, error.message, error.data))
        else waiting.get(id)?.resolve(result)
        waiting.delete(id)
      }
    },
  }
}

/** A copy that `postMessage` can carry: frameworks hand over proxies, which it refuses. */
function toJson(request: { method: string; params?: unknown }): { method: string; params: unknown } {
  try {
    return JSON.parse(JSON.stringify({ method: request.method, params: request.params }))
  } catch {
    throw new ProviderError(errorCodes.invalidRequest, 'A request is { method, params } in plain JSON, with no bigint.')
  }
}
