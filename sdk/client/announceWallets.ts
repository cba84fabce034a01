import type { Wallet } from './directory.ts'
import { type DiscoveryOptions, discoverWallets } from './discoverWallets.ts'

/**
 * Republishes the wallets in reach over EIP-6963, for wagmi and other libraries that look there.
 * @returns A function that stops it.
 */
export function announceWallets(options?: DiscoveryOptions): () => void {
  let wallets: Wallet[] = []
  function announce(): void {
    for (const detail of wallets) window.dispatchEvent(new CustomEvent('eip6963:announceProvider', { detail }))
  }

  window.addEventListener('eip6963:requestProvider', announce)
  const stop = discoverWallets((found) => {
    wallets = found
    announce()
  }, options)

  return () => {
    stop()
    window.removeEventListener('eip6963:requestProvider', announce)
  }
}
