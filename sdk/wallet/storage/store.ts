import { createStore, get, update } from 'idb-keyval'

/** Where the engine keeps its records. Several engines, one in each tab, may share it. */
export interface Store {
  get(name: string): Promise<unknown>
  /** Reads and writes in one transaction. If `change` throws, nothing is written. */
  update(name: string, change: (stored: unknown) => unknown): Promise<void>
  /** Tells the other engines of `topic`. An update does so with the record's name. */
  announce(topic: string): void
  subscribe(listener: (topic: string) => void): void
}

/** The origin's IndexedDB, which neither a framed dapp nor a content script can open. */
export function indexedDbStore(database = 'sparekey'): Store {
  const records = createStore(database, 'records')
  const changes = new BroadcastChannel(database)
  return {
    get: (name) => get(name, records),
    async update(name, change) {
      await update(name, change, records)
      changes.postMessage(name)
    },
    announce: (topic) => changes.postMessage(topic),
    subscribe: (listener) => changes.addEventListener('message', ({ data }) => listener(data)),
  }
}
