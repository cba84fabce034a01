import { type ClientMessage, parseWalletMessage, protocolVersions, toWire, type WalletInfo } from '../protocol/index.ts'
import { randomUuid } from '../protocol/randomUuid.ts'
import { createRemoteProvider, type Provider, type RemoteProvider } from './remoteProvider.ts'

/** As in EIP-6963. */
export interface Wallet {
  info: WalletInfo
  provider: Provider
}

export interface Entry {
  wallet: Wallet
  /** This window for an extension, the parent for a host. */
  source: Window
  origin: string
  /** A wallet that has gone keeps its entry, so that its provider works again if it returns. */
  present: boolean
  remote: RemoteProvider
}

/** The wallets that this page has heard from. */
export interface Directory {
  entries: ReadonlyMap<string, Entry>
  /** Called when a wallet arrives or leaves. */
  watchers: Set<() => void>
}

export function openDirectory(): Directory {
  const client = randomUuid()
  const entries = new Map<string, Entry>()
  const watchers = new Set<() => void>()
  const neighbours = new Set<Window>([window, window.parent])

  function broadcast(message: ClientMessage): void {
    // The parent's origin is unknown until it answers, and these messages hold nothing private.
    for (const neighbour of neighbours) neighbour.postMessage(toWire(message), '*')
  }
  const discover = (): void => broadcast({ type: 'discover', client, versions: protocolVersions })

  function setPresent(entry: Entry, present: boolean): void {
    if (entry.present === present) return
    entry.present = present
    for (const watcher of watchers) queueMicrotask(watcher)
  }

  function addEntry(wallet: string, info: WalletInfo, protocolVersion: number, source: Window, origin: string): void {
    const remote = createRemoteProvider({
      send(request) {
        if (entry.present)
          source.postMessage(toWire({ type: 'request', client, wallet, protocolVersion, ...request }), origin)
        return entry.present
      },
      probe: discover,
      onSilence() {
        remote.receive({ type: 'withdraw', wallet })
        setPresent(entry, false)
      },
    })
    const { uuid, name, icon, rdns } = info
    const details = Object.freeze({ info: Object.freeze({ uuid, name, icon, rdns }), provider: remote.provider })
    const entry: Entry = { wallet: details, source, origin, present: false, remote }
    entries.set(wallet, entry)
  }

  window.addEventListener('message', ({ source, origin, data }) => {
    const message = neighbours.has(source as Window) && origin !== 'null' && parseWalletMessage(data)
    if (!message) return
    if (message.type === 'rollCall') return discover()
    if ('client' in message && message.client !== client) return

    if (message.type === 'announce' && !entries.has(message.wallet)) {
      const version = protocolVersions.find((ours) => message.versions.includes(ours))
      if (version) addEntry(message.wallet, message.info, version, source as Window, origin)
    }
    const entry = entries.get(message.wallet)
    // A wallet's id is public, so it counts only from where it was first announced.
    if (entry?.source !== source || entry.origin !== origin) return
    entry.remote.receive(message)
    setPresent(entry, message.type !== 'withdraw')
  })

  window.addEventListener('pagehide', () => broadcast({ type: 'leave', client }))
  window.addEventListener('pageshow', ({ persisted }) => {
    if (!persisted) return
    for (const { remote } of entries.values()) remote.abandonRequests()
    discover()
  })

  discover()
  return { entries, watchers }
}
