import { getBytes } from 'ethers'
import type { DescriptorOf } from './descriptor.ts'
import { digestOf, type Key } from './key.ts'
import { type PasskeyOptions, passkeyId, passkeySignature, passkeyStub } from './passkeyProof.ts'
import { createCredential, getAssertion, PasskeyError, randomChallenge } from './webauthn.ts'

/**
 * Makes a passkey, which the device lists under `name`. It works only on this host name, or in this extension.
 * @throws {PasskeyError}
 */
export async function createPasskey(name: string): Promise<DescriptorOf<'passkey'>> {
  const credential = await createCredential(name)
  return { kind: 'passkey', id: passkeyId(credential), ...credential }
}

/**
 * Lets the user pick an existing passkey, and works out its public key, which a browser tells only at creation.
 * It asks twice: one signature fits two keys.
 * @throws {PasskeyError}
 */
export async function findPasskey(): Promise<DescriptorOf<'passkey'>> {
  const first = await getAssertion(randomChallenge())
  const { possibleSigners } = await import('./assertionCurve.ts')
  const candidates = possibleSigners(first).map(passkeyId)
  const second = await getAssertion(randomChallenge(), first.credentialId)
  const point = possibleSigners(second).find((signer) => candidates.includes(passkeyId(signer)))
  if (!point) throw new PasskeyError('The two answers came from different passkeys. Choose the same one both times.')
  return { kind: 'passkey', id: passkeyId(point), credentialId: first.credentialId, ...point }
}

/** A passkey as a key. Each signature prompts the user, so it needs a page: a service worker cannot sign. */
export function passkeyKey(descriptor: DescriptorOf<'passkey'>, options: PasskeyOptions): Key {
  const id = passkeyId(descriptor)
  return {
    id,
    stubSignature: passkeyStub(descriptor, options),
    async sign(signable) {
      // Asked before the import, while the user's click still counts.
      const assertion = await getAssertion(getBytes(digestOf(signable)), descriptor.credentialId)
      const { possibleSigners, withLowS } = await import('./assertionCurve.ts')
      if (!possibleSigners(assertion).map(passkeyId).includes(id)) {
        throw new PasskeyError(`The passkey that answered is not the key ${id}. Choose another.`)
      }
      return passkeySignature(descriptor, withLowS(assertion), options)
    },
  }
}
