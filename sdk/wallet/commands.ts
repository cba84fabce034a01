import type { Address } from '../chain/index.ts'
import type { Site } from '../provider/index.ts'
import type { Answer } from './approvals.ts'
import type { Context } from './context.ts'
import { drawTestFunds } from './faucet.ts'
import { profileFormat } from './storage/profile.ts'

export const lockTopic = 'lock'
export const autoLockChoices: readonly number[] = [1, 5, 15, 60, 240]

/** What the wallet's own screens can do. No dapp reaches these. Each rejects with a sentence for the user. */
export interface Commands {
  createWallet(phrase: string, password: string): Promise<void>
  /** Like `createWallet`, then looks for the phrase's other accounts in the background. */
  importWallet(phrase: string, password: string): Promise<void>
  /** For a forgotten password. Takes only the phrase that the wallet already holds. */
  resetPassword(phrase: string, password: string): Promise<void>
  /** Erases all that is stored. It works while locked, for a user who has lost the password and the phrase. */
  removeWallet(): Promise<void>
  unlock(password: string): Promise<void>
  /** In every tab. */
  lock(): Promise<void>
  /** Puts off the auto-lock. */
  noteUserActivity(): Promise<void>
  setAutoLock(minutes: number): Promise<void>
  addAccount(): Promise<void>
  selectAccount(account: Address): Promise<void>
  renameAccount(account: Address, name: string): Promise<void>
  getBalance(account: Address, chainId: number): Promise<bigint>
  getTestFunds(account: Address, chainId: number): Promise<void>
  switchSiteAccount(site: Site, account: Address): Promise<void>
  disconnect(site: Site): Promise<void>
  approve(id: string, answer: Answer): Promise<void>
  reject(id: string): Promise<void>
  rejectAll(): Promise<void>
  /** Prepares the waiting request again. */
  retry(): Promise<void>
}

export function createCommands(context: Context): Commands {
  const { store, keyring, profile, activity, accounts, permissions, approvals, networks } = context

  // A tab can close between storing the vault and its first account, so every way in makes up for that.
  async function enter(opening: Promise<void>): Promise<void> {
    await opening
    if (profile.current.value.accounts.length === 0) await accounts.addNext()
  }

  function whileUnlocked<Args extends unknown[], Result>(
    command: (...args: Args) => Result | Promise<Result>,
  ): (...args: Args) => Promise<Result> {
    return async (...args) => {
      keyring.requireUnlocked()
      return command(...args)
    }
  }

  return {
    createWallet: (phrase, password) => enter(keyring.create(phrase, password)),
    async importWallet(phrase, password) {
      await enter(keyring.create(phrase, password))
      // An import must work offline too. "Add account" reaches the same accounts, one by one.
      accounts.addUsed(networks.node(networks.default.chainId)).catch(() => {})
    },
    resetPassword: (phrase, password) => enter(keyring.reseal(phrase, password)),
    async removeWallet() {
      // The vault goes last, so that an interruption never leaves another wallet's accounts to the next phrase.
      await activity.update(() => [])
      await profile.update(() => profileFormat.initial)
      await keyring.erase()
      store.announce(lockTopic)
    },
    unlock: (password) => enter(keyring.unlock(password)),
    lock() {
      store.announce(lockTopic)
      return keyring.lock()
    },
    noteUserActivity: () => keyring.touch(),
    setAutoLock: whileUnlocked(async (minutes) => {
      if (!autoLockChoices.includes(minutes)) throw new Error(`Choose ${autoLockChoices.join(', ')} minutes.`)
      await profile.update((stored) => ({ ...stored, autoLockMinutes: minutes }))
      await keyring.touch()
    }),

    addAccount: whileUnlocked(() => accounts.addNext()),
    selectAccount: whileUnlocked((account) => accounts.select(account)),
    renameAccount: whileUnlocked((account, name) => accounts.rename(account, name)),
    getBalance: whileUnlocked((account, chainId) => networks.node(chainId).getBalance(account)),
    getTestFunds: whileUnlocked(async (account, chainId) => {
      await drawTestFunds(networks.node(chainId), networks.get(chainId), account)
      await approvals.refresh()
    }),

    switchSiteAccount: whileUnlocked(async (site, account) => {
      const permission = permissions.of(site)
      if (permission) await permissions.grant({ ...permission, account: accounts.get(account).address })
    }),
    disconnect: whileUnlocked((site) => permissions.revoke(site)),

    approve: whileUnlocked((id, answer) => approvals.approve(id, answer)),
    reject: async (id) => approvals.reject(id),
    rejectAll: async () => approvals.rejectAll(),
    retry: () => approvals.refresh(),
  }
}
