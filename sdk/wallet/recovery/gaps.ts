import type { AccountStatus, Recoverer } from '../../account/index.ts'
import type { AccountRecord } from '../storage/profile.ts'
import type { Standing } from './lookout.ts'

/** What is wrong with an account on one network. Protection is per network: each has its own owner and recoverers. */
export type Gap = 'oldOwner' | 'unknownOwner' | 'unprotectedFunds'

export function gapOf({ owner, recoverers, balance }: AccountStatus, account: AccountRecord): Gap | undefined {
  if (owner !== account.owner) return account.formerOwners.includes(owner) ? 'oldOwner' : 'unknownOwner'
  return recoverers.length === 0 && balance > 0n ? 'unprotectedFunds' : undefined
}

/** The set-up to copy to a network that lacks one: the fullest among the networks that are in order. */
export function modelRecoverers(standings: readonly Standing[], account: AccountRecord): Recoverer[] {
  // Copying an old owner's recoverers would give them the other networks too.
  if (account.unreviewed) return []
  const lists = standings.flatMap(({ status }) =>
    status?.address === account.address && status.owner === account.owner ? [status.recoverers] : [],
  )
  return lists.toSorted((a, b) => b.length - a.length)[0] ?? []
}
