import { webOrigin } from './fields.ts'
import { type ClientMessage, parseClientMessage, toWire, type WalletMessage } from './messages.ts'

/** A wallet's line to the clients in one window. */
export interface Transport {
  /** Delivers well-formed messages, each with the origin that the browser reported. Returns a stop function. */
  listen(receive: (message: ClientMessage, origin: string) => void): () => void
  /** Sends to the window only if it is at `origin`; `*` is for messages that hold nothing private. */
  send(message: WalletMessage, origin: string): void
}

/** Reaches the clients in `peer()`: by default this window's own, as a content script does. */
export function windowTransport(peer: () => Window | null = () => window): Transport {
  return {
    listen(receive) {
      const onMessage = ({ source, origin, data }: MessageEvent): void => {
        // A page's `leave` arrives when the page is gone, and so has no source. Its origin and id still match.
        const isFromPeer = source ? source === peer() : data?.type === 'leave'
        const message = isFromPeer && webOrigin(origin) && parseClientMessage(data)
        if (message) receive(message, origin)
      }
      window.addEventListener('message', onMessage)
      return () => window.removeEventListener('message', onMessage)
    },
    send: (message, origin) => peer()?.postMessage(toWire(message), origin),
  }
}
