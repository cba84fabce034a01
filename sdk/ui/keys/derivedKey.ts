// A BLS key that another key's signature makes. It is made anew for each use, and its secret is never kept.
import type { Address, Hex } from '../../chain/index.ts'
import type { BlsKey } from '../../keys/bls/index.ts'
import {
  connectLedger,
  connectSigner,
  type DescriptorOf,
  type Key,
  ledgerKey,
  providerKey,
  type Signable,
} from '../../keys/index.ts'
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

/** @throws If the source no longer makes the key `id`. */
export async function signWithDerivedKey(shell: Shell, id: Address, source: Source, signable: Signable): Promise<Hex> {
  const key = await (source.kind === 'ledger'
    ? derive(ledgerKey(source), id)
    : inSignerWindow(shell, source.kind, (provider) => derive(providerKey(provider, source.id), id)))
  return key.sign(signable)
}

async function describe(source: Source, signer: Key): Promise<DescriptorOf<'bls'>> {
  const { id, publicKey } = await derive(signer)
  return { kind: 'bls', id, publicKey, source }
}

async function derive(signer: Key, expectedId?: Address): Promise<BlsKey> {
  return (await import('../../keys/bls/index.ts')).blsKeyFromSigner(signer, expectedId)
}
