// How the user's choices change an account's record.
import type { Recoverer } from '../../account/index.ts'
import type { Address } from '../../chain/index.ts'
import type { AccountRecord } from '../storage/profile.ts'

export type Change = (account: AccountRecord) => Partial<AccountRecord>

export const approveRecoverers =
  (chosen: readonly Recoverer[]): Change =>
  ({ recoverers, revoked }) => {
    const isChosen = (id: Address): boolean => chosen.some(({ key }) => key === id)
    return {
      recoverers: [...recoverers.filter(({ key }) => !isChosen(key)), ...chosen],
      revoked: revoked.filter((id) => !isChosen(id)),
    }
  }

export const revokeRecoverer =
  (id: Address): Change =>
  ({ recoverers, revoked }) => ({
    recoverers: recoverers.filter(({ key }) => key !== id),
    revoked: [...new Set([...revoked, id])],
  })

/** After a recovery the recoverers want a fresh look: whatever made it necessary may have reached them too. */
export const takeOwner =
  (owner: Address, { recovered }: { recovered: boolean }): Change =>
  (account) => ({
    owner,
    incoming: undefined,
    formerOwners: [...new Set([...account.formerOwners, account.owner])].filter((former) => former !== owner),
    recoverers: recovered ? [] : account.recoverers.filter(({ key }) => key !== owner),
  })
