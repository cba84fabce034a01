import { useState } from 'preact/hooks'
import type { HistoryProgress, UnlockedState } from '../../wallet/index.ts'
import { useReading } from '../parts/useReading.ts'
import { useCommands } from '../shell.ts'

export interface Scan {
  /** Missing until the node has answered once. */
  progress?: HistoryProgress
  error?: string
  lookFurtherBack(): Promise<void>
}

const pollMs = 8000

/** Keeps the selected account's history up to date, for as long as it `isWanted`. */
export function useScan({ selected, network, activity, standing }: UnlockedState, isWanted = true): Scan {
  const { syncHistory, lookFurtherBack } = useCommands()
  const subject = `${network.chainId} ${selected.address}`
  const [look, setLook] = useState<{ count: number; subject?: string; progress?: HistoryProgress }>({ count: 0 })
  const step = async (): Promise<{ progress: HistoryProgress; looks: number }> => ({
    progress: await syncHistory(selected.address, network.chainId),
    looks: look.count,
  })
  const { value, error } = useReading(isWanted ? step : undefined, {
    subject,
    // The first two change when something has landed, which need not wait for the next poll.
    revision: `${activity.map(({ outcome }) => outcome.state)} ${standing.status?.balance} ${look.count}`,
    againMs: (outcome) => (outcome.value?.progress.state === 'scanning' ? 0 : pollMs),
  })

  return {
    // A step from before the user's last look still says "paused".
    progress: look.subject === subject && value?.looks !== look.count ? look.progress : value?.progress,
    error,
    async lookFurtherBack() {
      setLook({ count: look.count + 1, subject, progress: await lookFurtherBack(selected.address, network.chainId) })
    },
  }
}
