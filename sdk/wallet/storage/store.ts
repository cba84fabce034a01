import { batch } from '@preact/signals-core'
import { createStore, del, get, promisifyRequest } from 'idb-keyval'

/** Announced when every record is gone. Whatever keeps the wallet's data in memory forgets it then. */
export const erasedTopic = 'erased'
/** Announced when every record was replaced from a backup. */
export const restoredTopic = 'restored'

/** Where the engine keeps its records. Several engines, one in each tab, may share it. */
export interface Store {
  get(name: string): Promise<unknown>
  /** Reads and writes in one transaction. If `change` throws, nothing is written. */
  update(name: string, change: (stored: unknown) => unknown): Promise<void>
  /** Like `update`, but writes each record that `change` names, and removes those that it gives as undefined. */
  updateMany(name: string, change: (stored: unknown) => (readonly [name: string, record: unknown])[]): Promise<void>
  /** Removes the records whose names begin with `prefix`. */
  removeAll(prefix: string): Promise<void>
  /**
   * Leaves `records` and nothing else, in one transaction, and waits for this engine's own listeners too.
   * `check` gets what is stored at that moment. If it throws, nothing is written.
   */
  replaceAll(records: ReadonlyMap<string, unknown>, check?: (get: Store['get']) => Promise<void>): Promise<void>
  /** Tells the other engines of `topic`. An update does so with the record's name. */
  announce(topic: string): void
  subscribe(listener: (topic: string) => unknown): void
}

/** The origin's IndexedDB, which neither a framed dapp nor a content script can open. */
export function indexedDbStore(database = 'sparekey'): Store {
  const records = createStore(database, 'records')
  const changes = new BroadcastChannel(database)
  const listeners: ((topic: string) => unknown)[] = []
  const tellListeners = (topic: string): Promise<unknown> =>
    Promise.all(batch(() => listeners.map((listener) => listener(topic))))
  changes.addEventListener('message', ({ data }) => void tellListeners(data))

  return {
    get: (name) => get(name, records),
    async update(name, change) {
      await records('readwrite', async (all) => {
        all.put(change(await promisifyRequest(all.get(name))), name)
        await committed(all)
      })
      changes.postMessage(name)
    },
    updateMany: (name, change) =>
      records('readwrite', async (all) => {
        for (const [key, record] of change(await promisifyRequest(all.get(name)))) {
          if (record === undefined) all.delete(key)
          else all.put(record, key)
        }
        await committed(all)
      }),
    removeAll: (prefix) => del(IDBKeyRange.bound(prefix, `${prefix}\uffff`) as never, records),
    async replaceAll(next, check) {
      await records('readwrite', async (all) => {
        await check?.((name) => promisifyRequest(all.get(name)))
        all.clear()
        for (const [name, record] of next) all.put(record, name)
        await committed(all)
      })
      const topic = next.size === 0 ? erasedTopic : restoredTopic
      changes.postMessage(topic)
      await tellListeners(topic)
    },
    announce: (topic) => changes.postMessage(topic),
    subscribe: (listener) => void listeners.push(listener),
  }
}

/** An aborted transaction may have no error of its own. */
function committed({ transaction }: IDBObjectStore): Promise<unknown> {
  return promisifyRequest(transaction).catch((cause) => {
    throw new Error('The browser could not store the change, so nothing was changed. Is its disk full?', { cause })
  })
}
