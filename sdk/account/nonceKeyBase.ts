import type { Address } from '../chain/index.ts'

/** The account wants a recoverer's or a session key's id in the top 160 of the nonce key's 192 bits. */
export function nonceKeyBaseOf(key: Address): bigint {
  return BigInt(key) << 32n
}
