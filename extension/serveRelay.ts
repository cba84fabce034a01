import type { Runtime } from 'webextension-polyfill'
import { toErrorPayload } from '../sdk/protocol/errors.ts'
import { webOrigin } from '../sdk/protocol/fields.ts'
import { checkRequest } from '../sdk/provider/checkRequest.ts'
import type { Site } from '../sdk/provider/index.ts'
import type { Engine } from '../sdk/wallet/index.ts'
import { answerCalls } from './answerCalls.ts'
import { admitRelay } from './tabs/activation.ts'

/**
 * Serves one dapp connection. A relay shares its process with the page, so nothing that it says is trusted:
 * the origin is the browser's, and requests are checked again.
 * @param dappOrigin The framed dapp that the page claims to speak for, or empty.
 */
export function serveRelay(port: Runtime.Port, dappOrigin: string, starting: Promise<Engine>): void {
  const { origin, tab } = (port.sender ?? {}) as Runtime.MessageSender & { origin?: string }
  const tabId = tab?.id
  if (tabId === undefined || !webOrigin(origin) || (dappOrigin && !webOrigin(dappOrigin))) return
  const site: Site = dappOrigin ? { origin: dappOrigin, reportedBy: origin } : { origin }

  answerCalls(
    port,
    async (relay) => {
      const [engine] = await Promise.all([starting, admitRelay(relay, tabId, origin)])
      relay.signal.throwIfAborted()
      const handle = engine.connect({ site, signal: relay.signal, emit: relay.notify })
      return (call) => handle({ ...checkRequest(call), token: call.token })
    },
    toErrorPayload,
  )
}
