// Compares what the chain says with what the user chose. A thief can write to the chain, so it never sets the standard.
import type { AccountStatus, Recoverer, RunningRecovery } from '../../account/index.ts'
import type { AccountRecord } from '../storage/profile.ts'

/** What is wrong with an account on one network. Protection is per network: each has its own owner and recoverers. */
export type Gap = 'oldOwner' | 'unknownOwner' | 'unapprovedRecoverer' | 'unprotectedFunds'

export function gapOf(status: AccountStatus, account: AccountRecord): Gap | undefined {
  const { owner, recoverers, balance } = status
  if (owner !== account.owner) return account.formerOwners.includes(owner) ? 'oldOwner' : 'unknownOwner'
  if (unapprovedRecoverers(status, account).length > 0) return 'unapprovedRecoverer'
  return recoverers.length === 0 && balance > 0n ? 'unprotectedFunds' : undefined
}

/** Those that the user has not chosen in this wallet, or that are faster than they chose. */
export function unapprovedRecoverers({ recoverers }: AccountStatus, account: AccountRecord): Recoverer[] {
  return recoverers.filter(
    ({ key, delaySeconds }) =>
      !account.recoverers.some((chosen) => chosen.key === key && chosen.delaySeconds <= delaySeconds),
  )
}

/** Whether the recovery leads where the user wants. Any other raises the alarm. */
export function isWanted({ starter, newOwner }: RunningRecovery, { owner, incoming }: AccountRecord): boolean {
  return newOwner === owner || (newOwner === incoming?.owner && starter === incoming.starter)
}
