import { webOrigin } from '../protocol/fields.ts'
import type { Connection, RequestHandler } from '../provider/index.ts'
import type { Bridge } from './bridge.ts'
import { openSession, type Session } from './openSession.ts'

export interface BridgeOptions {
  /** It must not have loaded yet. */
  frame: HTMLIFrameElement
  bridges: Bridge[]
  connect(connection: Connection): RequestHandler
  /** A page at `origin` is in the frame: it has sent a request, or sent one before the load that has just ended. */
  onHeard(origin: string, bridge: Bridge): void
}

/**
 * Serves the page in a frame, until the returned function is called.
 *
 * These pages neither say when they leave nor answer a roll call, and their scripts run before their `load`. So a
 * load ends all that waits for the user, unless it is known to be that of the page that asked.
 */
export function serveBridges({ frame, bridges, connect, onHeard }: BridgeOptions): () => void {
  const sessions = new Map<Bridge, Session>()
  let currentOrigin: string | undefined
  /** `loading` and `loaded` are said of the page that spoke last. `unknown` is after a load that may be another's. */
  let stage: 'loading' | 'loaded' | 'unknown' = 'loading'

  function closeSessions(): void {
    for (const session of sessions.values()) session.close()
    sessions.clear()
  }

  function onMessage({ source, origin, data }: MessageEvent): void {
    if (!source || source !== frame.contentWindow) return
    // A message of any protocol shows who is there. A new origin with no load to its name has that still to come.
    if (stage === 'unknown') stage = 'loaded'
    else if (origin !== currentOrigin) stage = 'loading'
    if (origin !== currentOrigin) closeSessions()
    currentOrigin = origin
    if (!webOrigin(origin)) return

    for (const bridge of bridges) {
      const envelope = bridge.parse(data)
      if (!envelope) continue
      const send = (message: object): void => frame.contentWindow?.postMessage(message, origin)
      const session = sessions.get(bridge) ?? openSession({ bridge, origin, connect, send })
      sessions.set(bridge, session)
      void session.receive(envelope)
      onHeard(origin, bridge)
      return
    }
  }

  function onLoad(): void {
    if (stage === 'loading' && currentOrigin) {
      stage = 'loaded'
      for (const bridge of sessions.keys()) onHeard(currentOrigin, bridge)
    } else {
      stage = 'unknown'
      for (const session of sessions.values()) session.withdrawQuestions()
    }
  }

  window.addEventListener('message', onMessage)
  frame.addEventListener('load', onLoad)
  return () => {
    window.removeEventListener('message', onMessage)
    frame.removeEventListener('load', onLoad)
    closeSessions()
  }
}
