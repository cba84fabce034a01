import type { Offers, UnlockedState } from '../../wallet/index.ts'
import { useReading } from '../parts/useReading.ts'
import { useCommands } from '../shell.ts'
import type { HoldingsView } from './useHoldings.ts'

const refreshMs = 120_000
const retryMs = 12_000

/** The assets that were seen arriving and are not listed. It lets the balances go first. */
export function useOffers({ selected, network }: UnlockedState, view: HoldingsView): Offers | undefined {
  const { findOffers } = useCommands()
  return useReading(view.isFresh ? () => findOffers(selected.address, network.chainId) : undefined, {
    subject: `${network.chainId} ${selected.address}`,
    revision: view.cause,
    againMs: ({ error }) => (error ? retryMs : refreshMs),
  }).value
}
