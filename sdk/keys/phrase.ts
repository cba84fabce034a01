import { HARDENED_OFFSET, HDKey } from '@scure/bip32'
import { generateMnemonic, mnemonicToSeedSync } from '@scure/bip39'
import { wordlist } from '@scure/bip39/wordlists/english.js'
import { hexlify } from 'ethers'
import type { Hex } from '../chain/index.ts'
import { remembered } from '../chain/remembered.ts'
import { parsePhrase } from './parsePhrase.ts'
import { keyFromPrivateKey, type LocalKey } from './privateKey.ts'

/** A new BIP-39 phrase of 12 English words. */
export function generatePhrase(): string {
  return generateMnemonic(wordlist, 128)
}

/**
 * The keys of a phrase: `keysFromPhrase(text)(n)` is the one at `m/44'/60'/0'/0/n`.
 * @throws {PhraseError}
 */
export function keysFromPhrase(text: string): (position: number) => LocalKey {
  const parent = HDKey.fromMasterSeed(mnemonicToSeedSync(parsePhrase(text))).derive("m/44'/60'/0'/0")
  return remembered((position: number) => {
    // From 2^31 the library would give a hardened key, which no other wallet finds at this path.
    if (!Number.isInteger(position) || position < 0 || position >= HARDENED_OFFSET) {
      throw new RangeError('position must be a whole number, from 0 and below 2^31.')
    }
    return keyFromPrivateKey(hexlify(parent.deriveChild(position).privateKey as Uint8Array) as Hex)
  })
}
