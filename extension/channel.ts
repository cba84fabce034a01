// Calls and notices over a runtime port, between the background and the pages and relays that it serves.
import type { Runtime } from 'webextension-polyfill'
import { type ErrorPayload, errorCodes, ProviderError } from '../sdk/protocol/index.ts'

export interface Call {
  id: number
  method: string
  params?: unknown
}

export type Reply = { id: number; result?: unknown; error?: ErrorPayload } | { notice: string; data: unknown }

export interface Channel {
  call(method: string, params: unknown): Promise<unknown>
  close(): void
}

export interface ChannelOptions {
  connect(): Runtime.Port
  onNotice(name: string, data: unknown): void
  /** The extension was updated or removed, which cuts off this page for good. */
  onOrphaned(): void
}

const reconnectMs = 250

/** The calling end. The browser stops the background whenever it likes, so this reconnects by itself. */
export function openChannel({ connect, onNotice, onOrphaned }: ChannelOptions): Channel {
  const waiting = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>()
  let port: Runtime.Port | undefined
  let reconnection: ReturnType<typeof setTimeout> | undefined
  let lastId = 0

  function ensurePort(): Runtime.Port | undefined {
    try {
      port ??= listenTo(connect())
    } catch {
      queueMicrotask(onOrphaned)
    }
    return port
  }

  function listenTo(fresh: Runtime.Port): Runtime.Port {
    fresh.onMessage.addListener((message) => {
      const reply = message as Reply
      if ('notice' in reply) return onNotice(reply.notice, reply.data)
      const { id, result, error } = reply
      if (error) waiting.get(id)?.reject(new ProviderError(error.code, error.message, error.data))
      else waiting.get(id)?.resolve(result)
      waiting.delete(id)
    })
    fresh.onDisconnect.addListener(() => {
      port = undefined
      for (const { reject } of waiting.values()) reject(interrupted())
      waiting.clear()
      // Notices need a port even when there is nothing to call.
      reconnection = setTimeout(ensurePort, reconnectMs)
    })
    return fresh
  }

  ensurePort()
  return {
    call: (method, params) =>
      new Promise((resolve, reject) => {
        const open = ensurePort()
        if (!open) throw interrupted()
        const call: Call = { id: ++lastId, method, params }
        open.postMessage(call)
        waiting.set(call.id, { resolve, reject })
      }),
    close() {
      clearTimeout(reconnection)
      port?.disconnect()
    },
  }
}

function interrupted(): ProviderError {
  return new ProviderError(
    errorCodes.disconnected,
    "The browser restarted the wallet. Check the wallet's activity before you try again.",
  )
}
