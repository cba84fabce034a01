import { mnemonicToSeedSync } from '@scure/bip39'
import { getBytes, hexlify, toUtf8Bytes } from 'ethers'
import { deriveSeedTree } from 'micro-key-producer/bls.js'
import type { Hex } from '../../chain/index.ts'
import { checkedSignature } from '../checkedSignature.ts'
import type { Key, Signable } from '../key.ts'
import { parsePhrase } from '../parsePhrase.ts'
import { type BlsKey, blsKey } from './blsKey.ts'

/** Its signature is a secret. Every such key follows from these exact words, so they must never change. */
export const blsDerivationMessage: Signable = {
  type: 'message',
  bytes: hexlify(
    toUtf8Bytes(
      'Sparekey BLS key, version 1\n\n' +
        'Whoever gets this signature controls every account of the BLS key that is made from it. ' +
        'Sign it only in your Sparekey wallet, never for a site.',
    ),
  ) as Hex,
}

/**
 * The key at `m/12381/4337/position` (EIP-2333). Validators' keys are under 3600, so none is shared with one.
 * @throws {PhraseError}
 */
export function blsKeyFromPhrase(phrase: string, position: number): BlsKey {
  if (!Number.isInteger(position) || position < 0 || position >= 2 ** 32) {
    throw new RangeError('position must be a whole number, from 0 and below 2^32.')
  }
  return keyAt(mnemonicToSeedSync(parsePhrase(phrase)), position)
}

/**
 * The key whose seed is an ECDSA signer's signature of a fixed message. With no `expectedId` it asks twice, since a
 * signer that signs at random could never make the key again.
 * @throws If the signer is not a plain key, or does not give the same key each time.
 */
export async function blsKeyFromSigner(signer: Pick<Key, 'id' | 'sign'>, expectedId?: string): Promise<BlsKey> {
  async function derive(): Promise<BlsKey> {
    const raw = await signer.sign(blsDerivationMessage)
    return keyAt(getBytes(checkedSignature(raw, blsDerivationMessage, signer.id, 'The signer')), 0)
  }
  const key = await derive()
  if (key.id.toLowerCase() === (expectedId ?? (await derive()).id).toLowerCase()) return key
  throw new Error(
    expectedId
      ? `This signer no longer makes the BLS key ${expectedId}. Use the wallet that it was first made with.`
      : 'This signer signs the same message differently each time, so a BLS key made from it could not be made again.',
  )
}

function keyAt(seed: Uint8Array, position: number): BlsKey {
  return blsKey(hexlify(deriveSeedTree(seed, `m/12381/4337/${position}`)) as Hex)
}
