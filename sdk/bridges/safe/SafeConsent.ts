import type { Address } from '../../chain/index.ts'
import { sleep } from '../../chain/sleep.ts'
import { errorCodes, ProviderError } from '../../protocol/index.ts'
import type { Page } from '../bridge.ts'
import { connectedAccount, requireAccount } from './safeMethod.ts'

/** How long a page has to show that it speaks another protocol too. */
const graceMs = 300

export interface ConsentOptions {
  /** The origins that the user has refused or disconnected, which are not asked about again. It outlives a reload. */
  declined: Set<string>
  /** Whether the page also speaks a protocol that can ask to connect, and that has events. */
  hasOtherProtocol(origin: string): boolean
  /** The page wants an account, and the user is not being asked. */
  onUnconnected(origin: string): void
  /** The page must start again, to learn its account and chain. */
  onOutdated(origin: string): void
}

/**
 * A Safe app expects to be connected from the start, to one account on one chain: it has no way to ask, and no
 * events. So its first look at the account asks the user, and every change reloads it.
 */
export class SafeConsent {
  readonly #page: Page
  readonly #options: ConsentOptions
  #asking: Promise<void> | undefined
  #knowledge: 'none' | 'wanted' | 'current' | 'outdated' = 'none'
  #isUsed = false

  constructor(page: Page, options: ConsentOptions) {
    this.#page = page
    this.#options = options
  }

  /** The account to tell the page. Once the user has agreed, it comes with no wait. */
  async account(): Promise<Address> {
    if (!(await connectedAccount(this.#page))) {
      if (this.#knowledge === 'none') this.#knowledge = 'wanted'
      this.#asking ??= this.#askUser().finally(() => {
        this.#asking = undefined
      })
      await this.#asking
    }
    const account = await requireAccount(this.#page)
    if (this.#knowledge !== 'outdated') this.#knowledge = 'current'
    return account
  }

  /** @throws If the page would act for another account or chain than it believes. */
  noteUse(): void {
    this.#isUsed = true
    if (this.#knowledge !== 'outdated') return
    this.#options.onOutdated(this.#page.origin)
    throw new ProviderError(errorCodes.disconnected, 'The account or the chain has changed.')
  }

  hear(event: string): void {
    const { origin } = this.#page
    const { declined, hasOtherProtocol, onOutdated } = this.#options
    if (this.#knowledge === 'wanted') {
      // wagmi waits 10 ms for its answer, so it has long given up.
      if (event === 'accountsChanged' && !hasOtherProtocol(origin)) onOutdated(origin)
    } else if (this.#knowledge !== 'none' && (event === 'accountsChanged' || event === 'chainChanged')) {
      this.#knowledge = 'outdated'
      // If this is a disconnect, the reloaded page must not ask straight back.
      declined.add(origin)
      if (this.#isUsed || !hasOtherProtocol(origin)) onOutdated(origin)
    }
  }

  async #askUser(): Promise<void> {
    const { origin, ask } = this.#page
    const { declined, hasOtherProtocol, onUnconnected } = this.#options
    await sleep(graceMs)
    if (hasOtherProtocol(origin)) return
    if (declined.has(origin)) return onUnconnected(origin)
    try {
      await ask('eth_requestAccounts')
    } catch (error) {
      if ((error as ProviderError).code === errorCodes.rejected) declined.add(origin)
      onUnconnected(origin)
      throw error
    }
  }
}
