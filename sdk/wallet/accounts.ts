import { type AccountOrigin, accountAddress, factoryAddress } from '../account/index.ts'
import { type Address, isSameAddress } from '../chain/index.ts'
import type { KeyDescriptor } from '../keys/index.ts'
import { withKey } from './knownKeys.ts'
import { parseName } from './names.ts'
import type { Change } from './recovery/choices.ts'
import type { AccountRecord, Profile } from './storage/profile.ts'
import type { StoredRecord } from './storage/record.ts'

export interface AccountOnChain {
  account: Address
  chainId: number
}

/** The account that `firstOwner` gets from this release's factory. */
export function originFor(firstOwner: Address, index = 0n): AccountOrigin {
  return { factory: factoryAddress, firstOwner, index }
}

/** The wallet's list of accounts. */
export class Accounts {
  readonly #profile: StoredRecord<Profile>

  constructor(profile: StoredRecord<Profile>) {
    this.#profile = profile
  }

  find(address: Address): AccountRecord | undefined {
    return this.#profile.current.value.accounts.find((known) => isSameAddress(known.address, address))
  }

  get(address: Address): AccountRecord {
    const account = this.find(address)
    if (!account) throw new Error(`${address} is not an account of this wallet.`)
    return account
  }

  /**
   * Does nothing if the account is there already.
   * @param owner For an account that has passed, or is passing, to another key than its first.
   * @param key Remembered in the same write, so that no other tab can come between the account and its key.
   */
  async add(
    origin: AccountOrigin,
    { owner, previousOwner, key }: { owner?: Address; previousOwner?: Address; key?: KeyDescriptor } = {},
  ): Promise<Address> {
    const { factory, firstOwner, index } = origin
    const address = accountAddress(origin)
    await this.#profile.update((stored) => {
      const profile = key ? { ...stored, keys: withKey(stored.keys, key) } : stored
      if (profile.accounts.some((known) => known.address === address)) return profile
      const account: AccountRecord = {
        address,
        name: unusedName(owner ? 'Recovered account' : 'Account', profile.accounts),
        ...{ factory, firstOwner, index },
        owner: owner ?? firstOwner,
        formerOwners: [...new Set([firstOwner, previousOwner ?? firstOwner])].filter(
          (former) => owner && former !== owner,
        ),
        pending: [],
        recoverers: [],
        revoked: [],
      }
      return { ...profile, accounts: [...profile.accounts, account] }
    })
    return address
  }

  select(address: Address): Promise<void> {
    const selectedAccount = this.get(address).address
    return this.#profile.update((profile) => ({ ...profile, selectedAccount }))
  }

  rename(address: Address, text: string): Promise<void> {
    const name = parseName(text)
    return this.change(address, () => ({ name }))
  }

  /** Takes the account off the list, and off the sites that saw it. */
  remove(address: Address): Promise<void> {
    return this.#profile.update((profile) => {
      const accounts = profile.accounts.filter((account) => account.address !== address)
      if (accounts.length === 0) throw new Error('A wallet needs at least one account.')
      return { ...profile, accounts, permissions: profile.permissions.filter(({ account }) => account !== address) }
    })
  }

  change(address: Address, change: Change): Promise<void> {
    return this.#profile.update((profile) => ({
      ...profile,
      accounts: profile.accounts.map((account) =>
        account.address === address ? { ...account, ...change(account) } : account,
      ),
    }))
  }
}

function unusedName(stem: string, accounts: readonly AccountRecord[]): string {
  let number = 1
  while (accounts.some(({ name }) => name === `${stem} ${number}`)) number++
  return `${stem} ${number}`
}
