import { type Address, parseAddress } from 'sparekey/chain'
import type { Wallet } from 'sparekey/client'

/** The account that the wallet shares with this page. It prompts the user only if it shares none yet. */
export async function requestAccount({ info, provider }: Wallet): Promise<Address> {
  const account =
    firstAddress(await provider.request({ method: 'eth_accounts' })) ??
    firstAddress(await provider.request({ method: 'eth_requestAccounts' }))
  if (!account) throw new Error(`${info.name} shared no account; create or unlock one there and try again.`)
  return account
}

/** Reports the shared account now and whenever it changes, with no prompt. Returns a stop function. */
export function watchAccount({ provider }: Wallet, onAccount: (account: Address | undefined) => void): () => void {
  // The first answer is stale if an event, or the stop, came before it.
  let awaitingFirst = true
  const onAccounts = (accounts: unknown): void => {
    awaitingFirst = false
    onAccount(firstAddress(accounts))
  }
  const onDisconnect = (): void => onAccounts([])

  provider.on('accountsChanged', onAccounts)
  provider.on('disconnect', onDisconnect)
  provider.request({ method: 'eth_accounts' }).then(
    (accounts) => awaitingFirst && onAccounts(accounts),
    () => awaitingFirst && onDisconnect(),
  )
  return () => {
    awaitingFirst = false
    provider.removeListener('accountsChanged', onAccounts)
    provider.removeListener('disconnect', onDisconnect)
  }
}

/** Any script on the page can pose as a wallet, so its answer may be anything. */
function firstAddress(accounts: unknown): Address | undefined {
  try {
    return Array.isArray(accounts) ? parseAddress(accounts[0]) : undefined
  } catch {
    return undefined
  }
}
