// What this browser remembers of the files signed in it. The chain holds neither names nor proofs.
import { clear, createStore, getMany, set } from 'idb-keyval'
import type { Hex } from 'sparekey/chain'
import { refuseNewer } from '../page/refuseNewer.ts'

export interface KeptFile {
  names: string[]
  /** A batch's download. */
  proofs?: Uint8Array<ArrayBuffer>
}

const version = 1
const store = createStore('notary-files', 'kept')

/** A convenience, so a browser that refuses storage does not stop the signing. */
export async function keepFile(hash: Hex, kept: KeptFile): Promise<void> {
  try {
    await refuseNewer(store, hash, 'file')
    await set(hash, { version, ...kept }, store)
  } catch {}
}

export async function readKeptFiles(hashes: Hex[]): Promise<(KeptFile | undefined)[]> {
  try {
    return (await getMany(hashes, store)).map((kept) => (kept?.version === version ? kept : undefined))
  } catch {
    return []
  }
}

export function forgetFiles(): Promise<void> {
  return clear(store)
}
