import type { Network } from '../chain/index.ts'
import type { Approval } from './approvals.ts'
import type { Context } from './context.ts'
import type { ActivityEntry } from './storage/activity.ts'
import type { AccountRecord, Permission } from './storage/profile.ts'

export interface UnlockedState {
  status: 'unlocked'
  approvals: Approval[]
  network: Network
  accounts: AccountRecord[]
  selected: AccountRecord
  permissions: Permission[]
  activity: ActivityEntry[]
  autoLockMinutes: number
}

/** All that the screens show. It holds no secret, and while locked no address either. */
export type WalletState = { status: 'empty' | 'locked'; approvals: Pick<Approval, 'id' | 'site'>[] } | UnlockedState

export function readState({ keyring, profile, activity, approvals, permissions, networks }: Context): WalletState {
  const { accounts, selectedAccount, autoLockMinutes } = profile.current.value
  const selected = accounts.find(({ address }) => address === selectedAccount) ?? accounts[0]
  const status = keyring.status.value
  if (status !== 'unlocked' || !selected) {
    const waiting = approvals.waiting.value.map(({ id, site }) => ({ id, site }))
    return { status: status === 'locked' ? 'locked' : 'empty', approvals: waiting }
  }
  return {
    status,
    approvals: approvals.waiting.value,
    network: networks.default,
    accounts,
    selected,
    permissions: permissions.all(),
    activity: activity.current.value,
    autoLockMinutes,
  }
}
