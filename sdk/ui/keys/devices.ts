// The keys that sign in the page: the engine may be in a background that has no WebAuthn, WebHID or windows.
import type { Address, Hex } from '../../chain/index.ts'
import { contractSignature } from '../../keys/contractKey.ts'
import { signWithProvider } from '../../keys/external/providerKey.ts'
import { connectSigner, type DescriptorOf, ledgerKey, passkeyKey, providerKey } from '../../keys/index.ts'
import { type SigningRequest, signableOf } from '../../wallet/index.ts'
import type { Shell } from '../shell.ts'
import { signWithDerivedKey } from './derivedKey.ts'
import { inSignerWindow, type WindowKind } from './signerWindow.ts'

export async function signOnDevice(
  shell: Shell,
  key: DescriptorOf<'phrase' | 'passkey' | 'ledger' | 'bls' | WindowKind>,
  request: SigningRequest,
): Promise<Hex> {
  const { commands } = shell.wallet
  const signable = signableOf(request)
  switch (key.kind) {
    case 'phrase':
      return commands.signRequest(request, key.id)
    case 'bls':
      return key.source.kind === 'phrase'
        ? commands.signRequest(request, key.id)
        : signWithDerivedKey(shell, key.id, key.source, signable)
    case 'passkey':
      return passkeyKey(key, { precompile: await commands.hasP256Precompile(request.chainId) }).sign(signable)
    case 'ledger':
      return ledgerKey(key).sign(signable)
    case 'contract':
      return contractSignature(
        await inSignerWindow(shell, key.kind, (provider) => signWithProvider(provider, key.id, signable)),
      )
    default:
      return inSignerWindow(shell, key.kind, (provider) => providerKey(provider, key.id).sign(signable))
  }
}

export function addressInWindow(shell: Shell, kind: WindowKind): Promise<Address> {
  return inSignerWindow(shell, kind, connectSigner)
}
