import { type Signal, signal } from '@preact/signals'
import { useLayoutEffect } from 'preact/hooks'
import type { ActivityLine } from '../../wallet/index.ts'

export type HomeTab = 'tokens' | 'nfts' | 'activity'

// Outside the home screen, which is taken down for every other page and every request.
export const homeTab = signal<HomeTab>('tokens')
const announced = new Set<string>()
/** A popup that is opened just after an approval is opened to see how it went. */
const newsSince = Date.now() - 60_000

/** The user's choice, except that each new or pending operation brings Activity forward once. */
export function useHomeTab(operations: ActivityLine[]): Signal<HomeTab> {
  useLayoutEffect(() => {
    for (const { id, sentAt, outcome } of operations) {
      if (announced.has(id) || (sentAt < newsSince && outcome.state !== 'pending')) continue
      announced.add(id)
      homeTab.value = 'activity'
    }
  })
  return homeTab
}
