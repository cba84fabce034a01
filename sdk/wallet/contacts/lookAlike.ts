import { type Address, isSameAddress } from '../../chain/index.ts'

/** An address that the user has reason to know. */
export interface KnownAddress {
  address: Address
  /** `list` is another row of the same multi-send. */
  source: 'account' | 'contact' | 'payee' | 'list'
  name?: string
}

/**
 * Whether two different addresses agree in the digits that people check: at least six at the two ends, and two at
 * each, or seven at one. Two random addresses do so about once in six million pairs.
 */
export function looksLike(address: string, other: string): boolean {
  const { head, tail } = sharedEnds(address, other)
  return head < 40 && ((head >= 2 && tail >= 2 && head + tail >= 6) || head >= 7 || tail >= 7)
}

/** How many hex digits two addresses share at the start, after `0x`, and at the end. */
function sharedEnds(address: string, other: string): { head: number; tail: number } {
  // The bit that makes a letter lower case is set in every digit already.
  const agreeAt = (at: number): boolean => (address.charCodeAt(at) | 32) === (other.charCodeAt(at) | 32)
  let [head, tail] = [0, 0]
  while (head < 40 && agreeAt(2 + head)) head++
  while (tail < 40 && agreeAt(41 - tail)) tail++
  return { head, tail }
}

/**
 * The known address that `address` could be mistaken for. Saving an address clears it. Having paid it does not, since
 * whoever fell for an impostor once has paid both.
 */
export function findLookAlike(address: Address, known: readonly KnownAddress[]): KnownAddress | undefined {
  const isSaved = ({ source }: KnownAddress): boolean => source === 'account' || source === 'contact'
  if (known.some((other) => isSaved(other) && isSameAddress(other.address, address))) return undefined
  return known.find((other) => looksLike(address, other.address))
}
