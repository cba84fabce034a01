// The window through which both shells reach the user's other wallets, which do not inject into an extension's pages.
// It shares the host's origin, so it must import nothing that opens the vault.
import type { VNode } from 'preact'
import { Warning } from '../sdk/ui/parts/Notice.tsx'
import { showSigner } from '../sdk/ui/signer/showSigner.tsx'
import { browserWallets } from './signerWallets.ts'

const signers = browserWallets()

function Note(): VNode {
  return signers.value.length > 0 ? (
    <p class="muted">The page above will learn that wallet's address. Each signature needs another click here.</p>
  ) : (
    <p class="empty">No other wallet was found in this browser. Install or enable one, then start again.</p>
  )
}

function warning(origin: string): VNode | undefined {
  if (origin === location.origin) return undefined
  if (!origin.startsWith('http')) return <small>That is an extension. Go on only if you just came from Sparekey.</small>
  return (
    <Warning>
      That is not this Sparekey host, but your wallet will name the host as the one asking. Go on only if you trust it.
    </Warning>
  )
}

await showSigner(() => ({ title: 'Choose a wallet', signers, note: <Note />, warning, isServed: () => true }))
