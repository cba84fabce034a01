import { computeAddress, isHexString, N, SigningKey, Transaction, type TransactionLike } from 'ethers'
import type { Address, Hex } from '../chain/index.ts'
import { digestOf, type Key } from './key.ts'

/** Recovers to some address for any digest: r is the generator's x, and s is low. No byte is a cheaper zero. */
export const ecdsaStubSignature: Hex = `0x79be667ef9dcbbac55a06295ce870b07029bfcdb2dce28d959f2815b16f81798${'7a'.repeat(32)}1c`

/** A key held in memory, which can also pay for plain transactions. */
export interface LocalKey extends Key {
  /** The serialised, signed transaction. */
  signTransaction(transaction: TransactionLike): Hex
}

/**
 * A secp256k1 key. The secret stays in a closure, out of reach of logging and serialising.
 * @throws {RangeError}
 */
export function keyFromPrivateKey(privateKey: Hex): LocalKey {
  // ethers' own error would quote the secret, as for one that only lacks its 0x.
  if (!isHexString(privateKey, 32) || BigInt(privateKey) === 0n || BigInt(privateKey) >= N) {
    throw new RangeError("A private key is 0x and 64 hex digits, above zero and below the curve's order.")
  }
  const signingKey = new SigningKey(privateKey)
  return {
    id: computeAddress(signingKey) as Address,
    stubSignature: ecdsaStubSignature,
    sign: async (signable) => signingKey.sign(digestOf(signable)).serialized as Hex,
    signTransaction(fields) {
      const transaction = Transaction.from(fields)
      transaction.signature = signingKey.sign(transaction.unsignedHash)
      return transaction.serialized as Hex
    },
  }
}
