import type { UnlockedState } from '../../wallet/index.ts'
import type { RunProgress } from '../../wallet/sending/progress.ts'
import { type Reading, useReading } from '../parts/useReading.ts'
import { useCommands } from '../shell.ts'

/** The selected account's multi-sends on the selected network. They are read again when `step` or an outcome changes. */
export function useRuns({ selected, network, activity }: UnlockedState, step?: unknown): Reading<RunProgress[]> {
  const { readRuns } = useCommands()
  const outcomes = activity.map(({ outcome }) => [outcome.state, 'final' in outcome && outcome.final])
  const { value, ...rest } = useReading(() => readRuns(), { revision: JSON.stringify([outcomes, step]) })
  const isShown = ({ account, chainId }: RunProgress): boolean =>
    account === selected.address && chainId === network.chainId
  return { ...rest, value: value?.filter(isShown) }
}
