import type { KeyDescriptor } from '../../keys/index.ts'
import { originFor } from '../accounts.ts'
import type { Context } from '../context.ts'
import { addNextAccount, discoverAccounts, phraseKeyAt } from '../discovery.ts'
import { autoLockChoices } from '../storage/profile.ts'
import { whileUnlocked } from './whileUnlocked.ts'

export const lockTopic = 'lock'

/** The ways into and out of a wallet. */
export interface EntryCommands {
  createWallet(phrase: string, password: string): Promise<void>
  /** Like `createWallet`, then looks for the phrase's other accounts in the background. */
  importWallet(phrase: string, password: string): Promise<void>
  /** Opens the account of a key that is not the wallet's phrase. As a first step, it makes a wallet with no vault. */
  openWithKey(key: KeyDescriptor): Promise<void>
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
}

export function entryCommands(context: Context): EntryCommands {
  const { store, keyring, profile, accounts, networks, lookout } = context

  // A tab can close between storing the vault and its first account, so every way in makes up for that.
  async function enter(opening: Promise<void>): Promise<void> {
    await opening
    if (profile.current.value.accounts.length === 0) {
      await addNextAccount(context, phraseKeyAt(context, 0))
    }
  }

  // Not awaited, as a wallet must open offline too. `searchAccounts` repeats it and shows its errors.
  function discoverInBackground(key: KeyDescriptor): void {
    void Promise.allSettled(networks.all.map((network) => discoverAccounts(context, key, network))).then(() =>
      lookout.checkAll(),
    )
  }

  return {
    createWallet: (phrase, password) => enter(keyring.create(phrase, password)),
    async importWallet(phrase, password) {
      await enter(keyring.create(phrase, password))
      discoverInBackground(phraseKeyAt(context, 0))
    },
    openWithKey: whileUnlocked(context, async (key) => {
      await accounts.select(await accounts.add(originFor(key.id), { key }))
      discoverInBackground(key)
    }),
    resetPassword: (phrase, password) => enter(keyring.reseal(phrase, password)),
    removeWallet: () => store.replaceAll(new Map()),
    unlock: (password) => enter(keyring.unlock(password)),
    lock() {
      store.announce(lockTopic)
      return keyring.lock()
    },
    noteUserActivity: () => keyring.touch(),
    setAutoLock: whileUnlocked(context, async (minutes) => {
      if (!autoLockChoices.includes(minutes)) throw new Error(`Choose ${autoLockChoices.join(', ')} minutes.`)
      await profile.update((stored) => ({ ...stored, autoLockMinutes: minutes }))
      await keyring.touch()
    }),
  }
}
