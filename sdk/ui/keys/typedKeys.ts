import type { Address } from '../../chain/index.ts'
import { type Key, keysFromPhrase } from '../../keys/index.ts'

const keepMs = 5 * 60_000
const waiting = new Map<Address, Key>()

/** Keeps a paper phrase's key in this page for one signature, so that it need not be typed twice in a row. */
export function holdTypedKey(phrase: string): Address {
  const key = keysFromPhrase(phrase)(0)
  const { id } = key
  waiting.set(id, key)
  setTimeout(() => waiting.delete(id), keepMs)
  return id
}

export function takeTypedKey(id: Address): Key | undefined {
  const key = waiting.get(id)
  waiting.delete(id)
  return key
}
