import type { VNode } from 'preact'
import { useEffect } from 'preact/hooks'
import type { ActivityLine, Holding, UnlockedState } from '../../wallet/index.ts'
import { useScan } from '../history/useScan.ts'
import { Tokens } from '../holdings/Tokens.tsx'
import type { HoldingsView } from '../holdings/useHoldings.ts'
import { useOffers } from '../holdings/useOffers.ts'
import { Button, TaskButton } from '../parts/Button.tsx'
import { partOnDemand } from '../parts/onDemand.tsx'
import { Tabs } from '../parts/Tabs.tsx'
import { useCommands } from '../shell.ts'
import { useHomeTab } from './useHomeTab.ts'

const HistoryList = partOnDemand(async () => (await import('../history/HistoryList.tsx')).HistoryList)
const Nfts = partOnDemand(async () => (await import('../holdings/Nfts.tsx')).Nfts)
const OfferList = partOnDemand(async () => (await import('../holdings/OfferList.tsx')).OfferList)

interface HomeTabsProps {
  state: UnlockedState
  view: HoldingsView
  operations: ActivityLine[]
  onOpen(asset?: Holding): void
  onImport(): void
}

export function HomeTabs({ state, view, operations, onOpen, onImport }: HomeTabsProps): VNode {
  const { getTestAssets } = useCommands()
  const { selected, network } = state
  const tab = useHomeTab(operations)
  // The balances go first, unless the user is waiting for the activity.
  const scan = useScan(state, Boolean(view.isFresh) || tab.value === 'activity')
  const edition = scan.progress?.edition
  // What the scan finds may be a new balance, or a new asset to offer.
  useEffect(() => void (edition !== undefined && view.refresh()), [edition])
  const offers = useOffers(state, view)
  const kind = tab.value === 'nfts' ? 'collections' : 'tokens'
  const pending = operations.filter(({ outcome }) => outcome.state === 'pending').length
  const tag = (count: number | undefined, word: string): VNode | null =>
    count ? <span class="tag confirmed">{`${count} ${word}`}</span> : null
  const offered = (of: typeof kind): VNode | null => tag(offers && offers[of].length + offers.more[of], 'new')

  return (
    <Tabs
      label="What the account holds and did"
      titles={{
        tokens: <>Tokens {offered('tokens')}</>,
        nfts: <>NFTs {offered('collections')}</>,
        activity: <>Activity {tag(pending, 'pending')}</>,
      }}
      selected={tab.value}
      onSelect={(next) => {
        tab.value = next
      }}
    >
      {tab.value === 'activity' ? (
        <section aria-label="Recent activity">
          <HistoryList key={`${selected.address} ${network.chainId}`} state={state} entries={operations} scan={scan} />
        </section>
      ) : (
        <>
          {tab.value === 'nfts' ? (
            <Nfts state={state} view={view} onOpen={onOpen} />
          ) : (
            <Tokens state={state} view={view} onOpen={onOpen} />
          )}
          {offers?.[kind][0] && <OfferList offers={offers[kind]} more={offers.more[kind]} onDecided={view.refresh} />}
          <div class="row wrap spread">
            <Button look="link" onClick={onImport}>
              Import a token or NFT
            </Button>
            {network.faucetAssets && (
              <TaskButton look="link" work={() => getTestAssets(selected.address, network.chainId).then(view.refresh)}>
                Mint test assets
              </TaskButton>
            )}
          </div>
        </>
      )}
    </Tabs>
  )
}
