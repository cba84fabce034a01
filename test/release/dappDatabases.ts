// The sample dapp's IndexedDB as JSON, which has no bytes of its own.
import { getBytes, hexlify } from 'ethers'
import { clear, createStore, entries, setMany } from 'idb-keyval'

type Databases = Record<string, Record<string, unknown>>

const stores = {
  'notary-files': 'kept',
  'notary-requests': 'requests',
  'notary-messages': 'kept',
  'notary-sessions': 'kept',
}

export async function dumpDappDatabases(): Promise<Databases> {
  const dump: Databases = {}
  for (const [database, store] of Object.entries(stores)) {
    dump[database] = await spellBytes(Object.fromEntries(await entries(createStore(database, store))))
  }
  return dump
}

export async function loadDappDatabases(dump: Databases): Promise<void> {
  for (const [database, name] of Object.entries(stores)) {
    const store = createStore(database, name)
    await clear(store)
    await setMany(Object.entries(reviveBytes(dump[database])), store)
  }
}

export async function spellBytes(value) {
  if (value instanceof Blob) return { $blob: hexlify(new Uint8Array(await value.arrayBuffer())) }
  if (ArrayBuffer.isView(value)) return { $bytes: hexlify(Uint8Array.from(value)) }
  if (Array.isArray(value)) return Promise.all(value.map(spellBytes))
  if (Object(value) !== value) return value
  return Object.fromEntries(
    await Promise.all(Object.entries(value).map(async ([key, item]) => [key, await spellBytes(item)])),
  )
}

function reviveBytes(value) {
  if (value?.$blob) return new Blob([getBytes(value.$blob)])
  if (value?.$bytes) return getBytes(value.$bytes)
  if (Array.isArray(value)) return value.map(reviveBytes)
  if (Object(value) !== value) return value
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, reviveBytes(item)]))
}
