import { type Transport, windowTransport } from './transport.ts'

/** How long a client has, after the frame loads, to show that it belongs to the page now in it. */
const rollCallMs = 1500
/** A page needs one client for each copy of the SDK that it bundles. */
const maxClients = 16

/**
 * Reaches the clients in an iframe, and says `leave` for those that the frame has navigated away from.
 * A hostile page would not say so itself, and `event.source` is the same object before and after.
 */
export function frameTransport(frame: HTMLIFrameElement): Transport {
  const { listen, send } = windowTransport(() => frame.contentWindow)

  return {
    send,
    listen(receive) {
      /** Each client's timer, which runs while it owes an answer to the roll call. */
      const clients = new Map<string, ReturnType<typeof setTimeout> | undefined>()
      let currentOrigin = ''

      function dismiss(client: string): void {
        clearTimeout(clients.get(client))
        if (clients.delete(client)) receive({ type: 'leave', client }, currentOrigin)
      }
      function dismissAll(): void {
        for (const client of clients.keys()) dismiss(client)
      }
      // A page's scripts run before its `load`, so the event alone cannot tell old clients from new.
      function callTheRoll(): void {
        for (const [client, timer] of clients) clients.set(client, timer ?? setTimeout(dismiss, rollCallMs, client))
        send({ type: 'rollCall' }, '*')
      }

      // Only a host may speak for another origin.
      const stop = listen(({ dappOrigin: _, ...message }, origin) => {
        if (message.type === 'leave') return origin === currentOrigin && dismiss(message.client)
        if (origin !== currentOrigin) dismissAll()
        currentOrigin = origin
        if (!clients.has(message.client) && clients.size >= maxClients) return

        clearTimeout(clients.get(message.client))
        clients.set(message.client, undefined)
        receive(message, origin)
      })
      frame.addEventListener('load', callTheRoll)

      return () => {
        stop()
        frame.removeEventListener('load', callTheRoll)
        dismissAll()
      }
    },
  }
}
