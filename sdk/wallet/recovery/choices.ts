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

/** Replaces what the user is waiting for on one network. */
export const awaitOwner =
  (chainId: number, next?: { owner: Address; starter?: Address }): Change =>
  ({ pending }) => ({
    pending: [...pending.filter((other) => other.chainId !== chainId), ...(next ? [{ chainId, ...next }] : [])],
  })

/** After a recovery the recoverers want a fresh look: whatever made it necessary may have reached them too. */
export const takeOwner =
  (owner: Address, { recovered }: { recovered: boolean }): Change =>
  (account) =>
    owner === account.owner
      ? {}
      : {
          owner,
          pending: account.pending.filter((other) => other.owner === owner),
          formerOwners: [...account.formerOwners, account.owner].filter((former) => former !== owner),
          recoverers: recovered ? [] : account.recoverers.filter(({ key }) => key !== owner),
        }
