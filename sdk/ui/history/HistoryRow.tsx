import { useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import { type ActivityItem, timeOf } from '../../wallet/history/merge.ts'
import type { HistoryLine, UnlockedState } from '../../wallet/index.ts'
import { tokenAmount } from '../approval/assetText.ts'
import { useAssets } from '../approval/useAssets.ts'
import { ActivityCard, Verdict } from '../home/ActivityCard.tsx'
import { ActivityRow } from '../home/ActivityRow.tsx'
import { WithAmounts } from '../parts/Concealable.tsx'
import { formatFee } from '../parts/text.ts'
import { Details } from './Details.tsx'
import { assetsIn, describeLine, transferText, type Wording } from './describeLine.ts'

const maxResults = 3

export function HistoryRow({ item, state }: { item: ActivityItem; state: UnlockedState }): VNode {
  const { entry, line } = item
  const { chainId, currency } = state.network
  const isOpen = useSignal(false)
  const assetAt = useAssets(chainId, line?.kind === 'folded' ? [] : assetsIn(item))
  const wording: Wording = { account: state.selected.address, currency, book: state, assetAt }
  const more = (
    <>
      {line && <Results line={line} wording={wording} />}
      <details
        class="history-details"
        onToggle={({ currentTarget }) => {
          isOpen.value = currentTarget.open
        }}
      >
        <summary>Details</summary>
        {isOpen.value && <Details item={item} state={state} wording={wording} />}
      </details>
    </>
  )
  // One that the wallet gave up on may have landed after all.
  if (entry && !(line && entry.outcome.state === 'refused')) {
    return (
      <ActivityRow entry={entry} currency={currency} time={timeOf(item)}>
        {line?.operation?.success && line.reason && <small class="trouble">{line.reason}</small>}
        {more}
      </ActivityRow>
    )
  }
  const landed = line as HistoryLine
  const { kind, operation, reason } = landed
  return (
    <ActivityCard
      {...describeLine(landed, wording)}
      status={
        (operation || kind === 'direct') && <Verdict state={operation?.success === false ? 'failed' : 'confirmed'} />
      }
      site={entry?.site}
      time={timeOf(item)}
      note={feeNote(landed, wording)}
      reason={reason}
    >
      {more}
    </ActivityCard>
  )
}

function feeNote({ kind, operation, tokenFee }: HistoryLine, { currency, assetAt }: Wording): string | false {
  if (!operation) return kind === 'direct' && 'a direct call'
  if (tokenFee) return `fee ${tokenAmount(tokenFee.amount, assetAt(tokenFee.token))}`
  if (operation.paymaster) return 'fee sponsored'
  return operation.fee === 0n ? 'without a bundler' : `fee ${formatFee(operation.fee, currency)}`
}

/** The transfers that the title does not tell of, such as what a swap gave and took. */
function Results({ line, wording }: { line: HistoryLine; wording: Wording }): VNode | null {
  const { kind, effects, transfers } = line
  if (kind === 'folded' || (kind === 'outside' && transfers.length === 1 && line.changes.length === 0)) return null
  const isRead = effects.length > 0 && effects.every(({ type }) => type !== 'unknownCall')
  const untold = transfers.filter(({ to, asset }) => to === wording.account || (!isRead && asset))
  return (
    <>
      {untold.slice(0, maxResults).map((transfer, place) => (
        <small key={place} class={transfer.to === wording.account ? 'history-gain' : undefined}>
          <WithAmounts text={`${transfer.to === wording.account ? '+' : '−'} ${transferText(transfer, wording)}`} />
        </small>
      ))}
      {untold.length > maxResults && <small>and {untold.length - maxResults + line.omitted} more</small>}
    </>
  )
}
