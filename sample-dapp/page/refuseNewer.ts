import { get, type UseStore } from 'idb-keyval'

/**
 * Comes before a write, so that what a newer release has kept stays as it is. Blocked storage is the write's to report.
 * @param noun What the error calls it.
 */
export async function refuseNewer(store: UseStore, key: string, noun: string): Promise<void> {
  const stored: unknown = await get(key, store).catch(() => undefined)
  // A file is kept as its text, with its version near the start.
  const version = typeof stored === 'string' ? /"version":\s*(\d+)/.exec(stored)?.[1] : Object(stored).version
  if (Number(version) > 1) {
    throw new Error(`The ${noun} in this browser is from a newer release. Update to open it; nothing was changed.`)
  }
}
