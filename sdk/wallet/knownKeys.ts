import type { Address } from '../chain/index.ts'
import type { KeyDescriptor } from '../keys/index.ts'
import { parseName } from './names.ts'
import type { Profile } from './storage/profile.ts'
import type { StoredRecord } from './storage/record.ts'
import { isOfPhrase } from './vault/phraseKeys.ts'

/** The wallet's address book of keys. The chain knows only their ids. */
export class KnownKeys {
  readonly #profile: StoredRecord<Profile>

  constructor(profile: StoredRecord<Profile>) {
    this.#profile = profile
  }

  /** How to reach the key with this id. One that the wallet has not met is `remote`. */
  describe(id: Address): KeyDescriptor {
    return this.#profile.current.value.keys.find((key) => key.id === id) ?? { kind: 'remote', id }
  }

  has(id: Address): boolean {
    return this.describe(id).kind !== 'remote'
  }

  /** Keeps the way to reach a key. */
  remember(key: KeyDescriptor, name?: string): Promise<void> {
    const named = name === undefined ? {} : { [key.id]: parseName(name) }
    return this.#profile.update((profile) => ({
      ...profile,
      keys: withKey(profile.keys, key),
      keyNames: { ...profile.keyNames, ...named },
    }))
  }
}

/** A key of the wallet's own phrase is never demoted to a harder way. */
export function withKey(keys: Profile['keys'], key: KeyDescriptor): Profile['keys'] {
  const known = keys.find(({ id }) => id === key.id)
  if (key.kind === 'remote' || (known && isOfPhrase(known))) return keys
  return known ? keys.with(keys.indexOf(known), key) : [...keys, key]
}
