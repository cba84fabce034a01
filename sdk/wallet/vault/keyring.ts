import { computed, type ReadonlySignal, signal } from '@preact/signals-core'
import type { Hex } from '../../chain/index.ts'
import type { BlsKey } from '../../keys/bls/index.ts'
import { type LocalKey, parsePhrase } from '../../keys/index.ts'
import type { StoredRecord } from '../storage/record.ts'
import { checkNewPassword } from './password.ts'
import { type PhraseKeys, phraseKeys } from './phraseKeys.ts'
import { deriveVaultKey, openVault, type Secrets, sealVault, type Vault } from './vault.ts'

/** What keeps a wallet unlocked. It holds no phrase, but opens the vault that does. */
export interface Session {
  vaultKey: Hex
  /** When it ends, in milliseconds since 1970. */
  lockAt: number
}

/** For a shell whose engine can be stopped at any time. It must keep the session in memory, never on disk. */
export interface SessionStore {
  get(): Promise<Session | undefined>
  set(session: Session | undefined): Promise<void>
}

export interface KeyringOptions {
  vault: StoredRecord<Vault | null>
  sessionStore: SessionStore | undefined
  autoLockMinutes(): number
}

interface Open extends PhraseKeys {
  session: Session
}

const lockedMessage = 'The wallet is locked. Unlock it and try again.'
const wrongPassword = 'Wrong password. Try again.'

/** Holds the phrase's keys while the wallet is unlocked. Nothing else in the engine sees a secret. */
export class Keyring implements PhraseKeys {
  readonly #options: KeyringOptions
  readonly #open = signal<Open | undefined>(undefined)
  #timer: ReturnType<typeof setTimeout> | undefined

  readonly status: ReadonlySignal<'empty' | 'locked' | 'unlocked'> = computed(() => {
    if (!this.#options.vault.current.value) return 'empty'
    return this.#open.value ? 'unlocked' : 'locked'
  })

  constructor(options: KeyringOptions) {
    this.#options = options
  }

  /** Picks up the session of an engine that was stopped, if it has not run out. */
  async resume(): Promise<void> {
    const session = await this.#options.sessionStore?.get()
    if (session && !(session.lockAt > Date.now() && (await this.#begin(session).catch(() => false)))) await this.lock()
  }

  /** Stores `phrase` and unlocks. Never replaces a vault, which another tab may just have made. */
  create(phrase: string, password: string): Promise<void> {
    return this.#seal(phrase, password, (stored) => {
      if (stored) throw new Error('This browser already has a wallet. Unlock it instead.')
    })
  }

  /** Gives the vault a new password, on the strength of the phrase that is in it. */
  reseal(phrase: string, password: string): Promise<void> {
    return this.#seal(phrase, password, (stored, fresh) => {
      if (stored?.keyId === fresh.keyId) return
      throw new Error("This phrase belongs to another wallet. Enter this wallet's phrase; nothing was changed.")
    })
  }

  async unlock(password: string): Promise<void> {
    const vault = await this.#storedVault()
    if (!vault) throw new Error('There is no wallet to unlock.')
    await this.unlockWithKey(await deriveVaultKey(vault.kdf, password))
  }

  async unlockWithKey(vaultKey: Hex): Promise<void> {
    if (!(await this.#begin(this.#newSession(vaultKey)))) throw new Error(wrongPassword)
  }

  /** Takes the password also while unlocked, since anyone may be at the keyboard. */
  async reveal(password: string): Promise<Secrets> {
    const vault = await this.#storedVault()
    if (!vault) throw new Error('This wallet has no phrase and no password.')
    const secrets = await openVault(vault, await deriveVaultKey(vault.kdf, password))
    if (!secrets) throw new Error(wrongPassword)
    return secrets
  }

  /** One write replaces the vault, so after an interruption either the old password or the new one opens it. */
  async changePassword(current: string, next: string): Promise<void> {
    checkNewPassword(next)
    const before = await this.#storedVault()
    const { vault, vaultKey } = await sealVault(await this.reveal(current), next)
    await this.#options.vault.update((stored) => {
      if (stored?.iv === before?.iv) return vault
      throw new Error('The wallet was changed in another tab meanwhile. This password was not set.')
    })
    // It may have been locked while the keys were derived.
    if (this.#current()) await this.unlockWithKey(vaultKey)
  }

  async lock(): Promise<void> {
    clearTimeout(this.#timer)
    this.#open.value = undefined
    await this.#options.sessionStore?.set(undefined)
  }

  /** Puts off the auto-lock. For the user's actions only: a dapp must not keep a wallet open. */
  async touch(): Promise<void> {
    const open = this.#current()
    if (!open) return
    open.session = this.#newSession(open.session.vaultKey)
    await this.#keep(open.session)
  }

  /** The key at `m/44'/60'/0'/0/position`. Use it at once and let it go, or it outlives the lock. */
  keyAt(position: number): LocalKey {
    return this.#unlocked().keyAt(position)
  }

  /** Likewise, the BLS key at `m/12381/4337/position`. */
  async blsKeyAt(position: number): Promise<BlsKey> {
    const key = await this.#unlocked().blsKeyAt(position)
    // It may have been locked while the curve's code was fetched.
    this.#unlocked()
    return key
  }

  /** A wallet without a vault is never locked. */
  refuseIfLocked(): void {
    if (!this.#current() && this.status.value === 'locked') throw new Error(lockedMessage)
  }

  #unlocked(): Open {
    const open = this.#current()
    if (!open) throw new Error(lockedMessage)
    return open
  }

  // Timers stand still while a computer sleeps, so every use checks the clock too.
  #current(): Open | undefined {
    if (this.#open.value && this.#open.value.session.lockAt <= Date.now()) void this.lock()
    return this.#open.value
  }

  /** Another tab may just have changed the password. */
  async #storedVault(): Promise<Vault | null> {
    await this.#options.vault.reload()
    return this.#options.vault.current.value
  }

  async #seal(phrase: string, password: string, check: (stored: Vault | null, fresh: Vault) => void): Promise<void> {
    const secrets = { phrase: parsePhrase(phrase) }
    checkNewPassword(password)
    const { vault, vaultKey } = await sealVault(secrets, password)
    await this.#options.vault.update((stored) => {
      check(stored, vault)
      return vault
    })
    await this.#begin(this.#newSession(vaultKey))
  }

  async #begin(session: Session): Promise<boolean> {
    const vault = this.#options.vault.current.value
    const secrets = vault && (await openVault(vault, session.vaultKey))
    if (!secrets) return false
    if (this.#options.vault.current.value?.iv !== vault.iv) {
      throw new Error('The wallet was changed or removed meanwhile. Try again.')
    }
    this.#open.value = { session, ...phraseKeys(secrets.phrase) }
    await this.#keep(session)
    return true
  }

  async #keep(session: Session): Promise<void> {
    clearTimeout(this.#timer)
    this.#timer = setTimeout(() => this.lock(), session.lockAt - Date.now())
    await this.#options.sessionStore?.set(session)
  }

  #newSession(vaultKey: Hex): Session {
    return { vaultKey, lockAt: Date.now() + this.#options.autoLockMinutes() * 60_000 }
  }
}
