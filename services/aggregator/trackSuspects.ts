// Who made a bundle revert. The next simulation shows it, unless the culprit has covered its tracks by then.
import type { Entry } from './openPool.ts'

export interface Suspects {
  /** Whether it was in a bundle that reverted. */
  has(entry: Entry): boolean
  /** Whether it was, and no cause has been found since. */
  isUncleared(entry: Entry): boolean
  /** Starts a new search, in which earlier suspects stay if they still wait. */
  add(reverted: readonly Entry[], waiting: readonly Entry[]): void
  noteCause(): void
}

export function trackSuspects(): Suspects {
  let slots = new Set<string>()
  let hasCause = false
  const has = (entry: Entry): boolean => slots.has(slotOf(entry))
  return {
    has,
    isUncleared: (entry) => !hasCause && has(entry),
    add(reverted, waiting) {
      slots = new Set([...waiting.filter(has), ...reverted].map(slotOf))
      hasCause = false
    },
    noteCause() {
      hasCause = true
    },
  }
}

/** Not its hash, which a replacement would shed. */
export function slotOf({ entryPoint, operation }: Entry): string {
  return `${entryPoint} ${operation.sender} ${operation.nonce}`
}
