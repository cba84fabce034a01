import { remembered } from '../../chain/remembered.ts'
import type { BlsKey } from '../../keys/bls/index.ts'
import { type KeyDescriptor, keysFromPhrase, type LocalKey } from '../../keys/index.ts'

/** Both kinds of key that a phrase gives, by position. */
export interface PhraseKeys {
  keyAt(position: number): LocalKey
  blsKeyAt(position: number): Promise<BlsKey>
}

export function phraseKeys(phrase: string): PhraseKeys {
  let derive: ((position: number) => BlsKey) | undefined
  return {
    keyAt: keysFromPhrase(phrase),
    async blsKeyAt(position) {
      const { blsKeyFromPhrase } = await import('../../keys/bls/index.ts')
      derive ??= remembered((place: number) => blsKeyFromPhrase(phrase, place))
      return derive(position)
    },
  }
}

/** Whether it is a key of the wallet's phrase, with which the engine signs. The screens get any other's signature. */
export function isOfPhrase(key: KeyDescriptor): boolean {
  return (key.kind === 'bls' ? key.source : key).kind === 'phrase'
}

/** Nothing for a key that is not the phrase's. */
export async function findPhraseKey(keys: PhraseKeys, key: KeyDescriptor): Promise<LocalKey | BlsKey | undefined> {
  if (key.kind === 'phrase') return keys.keyAt(key.position)
  return key.kind === 'bls' && key.source.kind === 'phrase' ? keys.blsKeyAt(key.source.position) : undefined
}
