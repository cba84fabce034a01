import browser from 'webextension-polyfill'
import { randomUuid } from '../sdk/protocol/randomUuid.ts'
import type { Connection, RequestHandler } from '../sdk/provider/index.ts'
import { openChannel } from './channel.ts'
import { relayPort, switchedOffNotice } from './portNames.ts'

/** What a page was last told, under the name of the event that tells it. */
export interface Told {
  chainChanged?: unknown
  accountsChanged?: unknown
}

export interface RelayOptions {
  /** Shared by a site's connections. It outlives them, as the page does in the back-forward cache. */
  siteTold: Told
  /** The wallet was switched off, updated or removed. */
  onEnd(): void
}

/** Carries one client's requests to the background, and hides from it that the background comes and goes. */
export function relayConnection({ site, signal, emit }: Connection, { siteTold, onEnd }: RelayOptions): RequestHandler {
  const told = { ...siteTold }
  let isGreeted = false

  function remember(event: keyof Told, data: unknown): void {
    told[event] = data
    siteTold[event] = data
  }
  function catchUp(event: keyof Told, data: unknown): void {
    if (event in told && JSON.stringify(told[event]) !== JSON.stringify(data)) emit(event, data)
    remember(event, data)
  }

  function onNotice(name: string, data: unknown): void {
    if (name === switchedOffNotice) onEnd()
    else if (name === 'connect') onGreeting(data as { chainId: string })
    else {
      if (name === 'chainChanged' || name === 'accountsChanged') remember(name, data)
      emit(name, data)
    }
  }
  // Each new port is greeted as if the page were new, and hears nothing of what changed while there was none.
  function onGreeting(greeting: { chainId: string }): void {
    if (!isGreeted) emit('connect', greeting)
    isGreeted = true
    catchUp('chainChanged', greeting.chainId)
    channel.call({ method: 'eth_accounts' }).then(
      (accounts) => catchUp('accountsChanged', accounts),
      () => {},
    )
  }

  const channel = openChannel({
    connect: () => browser.runtime.connect({ name: relayPort + (site.reportedBy ? site.origin : '') }),
    onNotice,
    onOrphaned: onEnd,
  })
  signal.addEventListener('abort', channel.suspend)
  // The back-forward cache would leave a dead port, and no event to say so.
  window.addEventListener('pagehide', ({ isTrusted }) => isTrusted && channel.suspend(), { signal })
  window.addEventListener('pageshow', channel.resume, { signal })

  return ({ method, params }) => channel.call({ method, params, token: randomUuid() })
}
