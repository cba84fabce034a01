import { batch, type ReadonlySignal, signal } from '@preact/signals'
import type { Address } from 'sparekey/chain'
import type { Wallet } from 'sparekey/client'
import { describeError } from '../page/describeError.ts'
import { requestAccount, watchAccount } from './walletAccount.ts'

/** The wallets in reach, the one in use, and its account. */
export interface WalletChoice {
  available: ReadonlySignal<readonly Wallet[]>
  chosen: ReadonlySignal<Wallet | undefined>
  account: ReadonlySignal<Address | undefined>
  connecting: ReadonlySignal<boolean>
  error: ReadonlySignal<string | undefined>
  choose(wallet: Wallet): void
  connect(): Promise<void>
  /** Connects if need be. A failure is the caller's to show. */
  requireAccount(): Promise<{ wallet: Wallet; account: Address }>
}

export function createWalletChoice(
  discover: (onChange: (wallets: readonly Wallet[]) => void) => unknown,
): WalletChoice {
  const available = signal<readonly Wallet[]>([])
  const chosen = signal<Wallet>()
  const account = signal<Address>()
  const connecting = signal(false)
  const error = signal<string>()
  let stopWatching: (() => void) | undefined

  const isChosen = (wallet: Wallet | undefined): boolean => wallet?.provider === chosen.value?.provider

  function choose(wallet: Wallet | undefined): void {
    if (isChosen(wallet)) return
    stopWatching?.()
    batch(() => {
      chosen.value = wallet
      account.value = undefined
      connecting.value = false
      error.value = undefined
    })
    stopWatching =
      wallet &&
      watchAccount(wallet, (shared) => {
        account.value = shared
      })
  }

  async function requireAccount(): Promise<{ wallet: Wallet; account: Address }> {
    const wallet = chosen.value
    if (!wallet) throw new Error('Signing needs a wallet; click the extension’s toolbar icon, or open the host.')
    error.value = undefined
    const shared = await requestAccount(wallet)
    // The user may have switched wallets while this one was asking.
    if (isChosen(wallet)) account.value = shared
    return { wallet, account: shared }
  }

  async function connect(): Promise<void> {
    const wallet = chosen.value
    connecting.value = true
    try {
      await requireAccount()
    } catch (failure) {
      if (isChosen(wallet)) error.value = describeError(failure)
    }
    if (isChosen(wallet)) connecting.value = false
  }

  discover((wallets) => {
    available.value = wallets
    choose(wallets.find(({ info }) => info.uuid === chosen.value?.info.uuid) ?? wallets[0])
  })
  return { available, chosen, account, connecting, error, choose, connect, requireAccount }
}
