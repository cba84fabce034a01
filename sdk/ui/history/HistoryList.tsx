import { useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import { mergeActivity } from '../../wallet/history/merge.ts'
import type { ActivityLine, UnlockedState } from '../../wallet/index.ts'
import { Button, TaskButton } from '../parts/Button.tsx'
import { Alert } from '../parts/Notice.tsx'
import { plural } from '../parts/text.ts'
import { useCommands } from '../shell.ts'
import { HistoryRow } from './HistoryRow.tsx'
import { ScanStatus } from './ScanStatus.tsx'
import { useLines } from './useLines.ts'
import type { Scan } from './useScan.ts'
import './history.css'

interface HistoryListProps {
  state: UnlockedState
  /** This browser's, of the selected account on the selected network. */
  entries: ActivityLine[]
  scan: Scan
}

export function HistoryList({ state, entries, scan }: HistoryListProps): VNode {
  const commands = useCommands()
  const { selected, network, assets } = state
  const withFolded = useSignal(false)
  const { progress } = scan
  const view = { account: selected.address, chainId: network.chainId, withFolded: withFolded.value }
  // Listing a token unfolds its transfers.
  const { page, error, showMore } = useLines(view, `${progress?.edition} ${assets.length}`)
  const items = page || error ? mergeActivity(entries, page ?? { lines: [] }) : []
  const isComplete = progress?.state === 'complete'

  async function save(): Promise<void> {
    const since = isComplete ? undefined : (progress?.reached ?? 'unknown')
    await (await import('./exportActivity.ts')).exportActivity(commands, state, entries, since)
  }

  return (
    <div class="history">
      <div class="row spread wrap">
        <h2>Recent activity</h2>
        {items.length > 0 && (
          <TaskButton look="link" work={save}>
            Export CSV
          </TaskButton>
        )}
      </div>
      <Alert>{error}</Alert>
      {items.length > 0 ? (
        <ul class="list">
          {items.map((item) => (
            <HistoryRow key={item.id} item={item} state={state} />
          ))}
        </ul>
      ) : (
        page && page.next === undefined && <p class="empty">Nothing yet. What you approve or receive shows here.</p>
      )}
      {page?.next !== undefined && <TaskButton work={showMore}>Show more</TaskButton>}
      {page && page.folded > 0 && (
        <p class="row spread">
          <small>
            {plural(page.folded, 'suspicious transfer')} {withFolded.value ? 'shown' : 'hidden'}
          </small>
          <Button
            look="link"
            onClick={() => {
              withFolded.value = !withFolded.value
            }}
          >
            {withFolded.value ? 'Hide them' : 'Show them'}
          </Button>
        </p>
      )}
      <ScanStatus
        scan={scan}
        missing="Older activity may be missing."
        whole={
          isComplete &&
          `Searched ${progress.reached > 0n ? `back to block ${progress.reached.toLocaleString('en')}, before any Sparekey account` : 'the whole chain'}. ${network.currency} that arrived before the account's first operation is in the balance, but leaves no record.`
        }
      />
    </div>
  )
}
