import { type AccountOrigin, accountAddress, factoryAddress } from '../account/index.ts'
import { type Address, isSameAddress, type NodeClient } from '../chain/index.ts'
import type { AccountRecord, Profile } from './storage/profile.ts'
import type { StoredRecord } from './storage/record.ts'
import type { Keyring } from './vault/keyring.ts'

export const maxNameLength = 40
/** How many unused accounts in a row end the search for a phrase's accounts. */
const searchGap = 5
const maxAccountsFound = 100

export function originOf({ factory, firstOwner, index }: AccountRecord): AccountOrigin {
  return { factory, firstOwner, index: BigInt(index) }
}

/** The wallet's accounts. Each has a key of its own from the phrase, so that nothing on chain links them. */
export class Accounts {
  readonly #profile: StoredRecord<Profile>
  readonly #keyring: Keyring

  constructor({ profile, keyring }: { profile: StoredRecord<Profile>; keyring: Keyring }) {
    this.#profile = profile
    this.#keyring = keyring
  }

  get(address: Address): AccountRecord {
    const account = this.#profile.current.value.accounts.find((known) => isSameAddress(known.address, address))
    if (!account) throw new Error(`${address} is not an account of this wallet.`)
    return account
  }

  /** Adds the account of the phrase's first key that has none, and selects it. */
  async addNext(): Promise<void> {
    const { keys } = this.#profile.current.value
    let position = 0
    while (keys.some((key) => key.position === position)) position++
    await this.select(await this.#add(position))
  }

  /** Adds the phrase's further accounts that exist or hold ether on `node`'s network. */
  async addUsed(node: NodeClient): Promise<void> {
    for (let position = 1, unused = 0; unused < searchGap && position < maxAccountsFound; position++) {
      const { address } = this.#accountAt(position)
      const [code, balance] = await Promise.all([node.getCode(address), node.getBalance(address)])
      unused = code === '0x' && balance === 0n ? unused + 1 : 0
      if (unused === 0) await this.#add(position)
    }
  }

  select(address: Address): Promise<void> {
    const selectedAccount = this.get(address).address
    return this.#profile.update((profile) => ({ ...profile, selectedAccount }))
  }

  async rename(address: Address, text: string): Promise<void> {
    const name = text.trim().replace(/\s+/g, ' ')
    if (!name || name.length > maxNameLength) throw new Error(`A name has 1 to ${maxNameLength} characters.`)
    await this.#profile.update((profile) => ({
      ...profile,
      accounts: profile.accounts.map((account) => (account.address === address ? { ...account, name } : account)),
    }))
  }

  async #add(position: number): Promise<Address> {
    const account = this.#accountAt(position)
    await this.#profile.update((profile) =>
      profile.accounts.some(({ address }) => address === account.address)
        ? profile
        : {
            ...profile,
            keys: [...profile.keys, { kind: 'phrase', id: account.firstOwner, position }],
            accounts: [...profile.accounts, account],
          },
    )
    return account.address
  }

  #accountAt(position: number): AccountRecord {
    const origin = { factory: factoryAddress, firstOwner: this.#keyring.keyAt(position).id }
    return { ...origin, index: 0, address: accountAddress({ ...origin, index: 0n }), name: `Account ${position + 1}` }
  }
}
