import type { Address } from '../../chain/index.ts'
import type { KeyDescriptor } from '../../keys/index.ts'
import type { UnlockedState } from '../../wallet/index.ts'
import type { IconName } from '../parts/Icon.tsx'
import { shortAddress } from '../parts/text.ts'

const kinds: Record<KeyDescriptor['kind'], [label: string, icon: IconName]> = {
  phrase: ["This wallet's phrase", 'key'],
  paper: ['Paper phrase', 'paper'],
  passkey: ['Passkey', 'passkey'],
  ledger: ['Ledger', 'device'],
  external: ['Another wallet', 'expand'],
  social: ['Social login', 'globe'],
  bls: ['BLS key', 'coins'],
  contract: ['Contract', 'code'],
  remote: ['Key held elsewhere', 'key'],
  threshold: ['Group', 'people'],
}

/** Whoever must find a BLS key again needs to know what it was made from. */
const blsSources = { phrase: 'the phrase', ledger: 'a Ledger', external: 'another wallet', social: 'a social login' }

export type KeyBook = Pick<UnlockedState, 'keys' | 'keyNames'>

export function kindOf(key: KeyDescriptor): string {
  if (key.kind === 'threshold') return `${key.threshold} of ${key.members.length} keys`
  return key.kind === 'bls' ? `BLS key from ${blsSources[key.source.kind]}` : kinds[key.kind][0]
}

export function iconOf(key: KeyDescriptor): IconName {
  return kinds[key.kind][1]
}

export function keyOf({ keys }: KeyBook, id: Address): KeyDescriptor {
  return keys.find((key) => key.id === id) ?? { kind: 'remote', id }
}

/** The user's name for a key, else its kind, else its id. */
export function nameOf(book: KeyBook, id: Address): string {
  const key = keyOf(book, id)
  return book.keyNames[id] ?? (key.kind === 'remote' ? `Key ${shortAddress(id)}` : kindOf(key))
}
