import type { AllowanceList, UnlockedState } from '../../wallet/index.ts'
import { useReading } from '../parts/useReading.ts'
import { useCommands } from '../shell.ts'

interface Allowances {
  /** `isCurrent` once it includes what the scan last found. */
  list?: AllowanceList & { isCurrent: boolean }
  error?: string
}

const retryMs = 8000

/** The selected account's open allowances, read again whenever the history's `edition` changes or an operation lands. */
export function useAllowances({ selected, network, activity, assets }: UnlockedState, edition?: number): Allowances {
  const { listAllowances } = useCommands()
  const landed = activity.filter(({ outcome }) => outcome.state === 'confirmed').map(({ id }) => id)
  const { value, error } = useReading(
    async () => ({ list: await listAllowances(selected.address, network.chainId), edition }),
    {
      subject: `${network.chainId} ${selected.address}`,
      revision: `${edition} ${landed} ${assets.length}`,
      againMs: (outcome) => (outcome.error ? retryMs : undefined),
    },
  )
  return { list: value && { ...value.list, isCurrent: edition !== undefined && value.edition === edition }, error }
}
