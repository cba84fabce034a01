// A BLS key that another key's signature makes. It is made anew for each use, and its secret is never kept.
import type { Hex } from '../../chain/index.ts'
import { connectLedger, connectSigner, type DescriptorOf, type Key, ledgerKey, providerKey, type Signable } from '../../keys/index.ts'
import type { Shell } from '../shell.ts'
import { inSignerWindow } from './signerWindow.ts'

export type DerivingKind = 'ledger' | 'external' | 'social'
type Source = DescriptorOf<DerivingKind>

/** @throws If the source does not sign the same way twice. */
export async function describeDerivedKey(shell: Shell, kind: DerivingKind): Promise<DescriptorOf<'bls'>> {
  if (kind === 'ledger') {
    const source = await connectLedger()
    return describe(source, ledgerKey(source))
  }
  return inSignerWindow(shell, kind, async (provider) => {
    const id = await connectSigner(provider)
    return describe({ kind, id }, providerKey(provider, id))
  })
}

export async function signWithDerivedKey(shell: Shell, { id }: DescriptorOf<'bls'>, source: Source, signable: Signable): Promise<Hex> {
  const key = await (source.kind === 'ledger'
    ? derive(ledgerKey(source))
    : inSignerWindow(shell, source.kind, (provider) => derive(providerKey(provider, source.id))))
  if (key.id !== id) {
    throw new Error(`${source.id} now signs the message differently, so it makes another key. Try the wallet app that made this one, or use a recoverer.`)
  }
  return key.sign(signable)
}

async function describe(source: Source, signer: Key): Promise<DescriptorOf<'bls'>> {
  const { id, publicKey } = await derive(signer)
  // An MPC wallet may sign with a new nonce each time, and the key could then never be made again.
  if ((await derive(signer)).id !== id) {
    throw new Error('It signs the same message differently each time, so it cannot hold a BLS key. Choose another source.')
  }
  return { kind: 'bls', id, publicKey, source }
}

async function derive(signer: Key): Promise<Key & { publicKey: Hex }> {
  return (await import('../../keys/bls/index.ts')).blsKeyFromSigner(signer)
}
