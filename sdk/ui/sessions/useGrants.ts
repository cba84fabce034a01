import type { Address } from '../../chain/index.ts'
import type { UnlockedState } from '../../wallet/index.ts'
import type { ListedGrant } from '../../wallet/sessions/siteGrants.ts'
import { type Reading, useReading } from '../parts/useReading.ts'
import { useCommands } from '../shell.ts'

const refreshMs = 10_000

/** An account's grants, read again whenever one of the wallet's operations is decided. */
export function useGrants({ activity }: UnlockedState, account: Address, chainId: number): Reading<ListedGrant[]> {
  const { listSessionGrants } = useCommands()
  const pending = activity.filter(({ outcome }) => outcome.state === 'pending')
  return useReading(() => listSessionGrants(account, chainId), {
    subject: `${chainId} ${account}`,
    revision: `${activity[0]?.id} ${pending.length}`,
    againMs: () => refreshMs,
  })
}
