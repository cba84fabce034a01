import { bls12_381 } from '@noble/curves/bls12-381.js'
import { concat, getBytes, hexlify, isHexString } from 'ethers'
import type { Hex } from '../../chain/index.ts'
import { digestOf, type Key } from '../key.ts'
import { blsKeyId, blsKeyLength, blsProofLength, blsSignature } from './format.ts'

export interface BlsKey extends Key {
  readonly publicKey: Hex
}

const { G1, G2, shortSignatures } = bls12_381
type KeyPoint = typeof G2.Point.BASE
type ProofPoint = typeof G1.Point.BASE

/** Short signatures, with the key signed before each message: see contracts/bls/Bls12381.sol. */
const suite = 'BLS_SIG_BLS12381G1_XMD:SHA-256_SSWU_RO_AUG_'

/** A BLS12-381 key. The secret stays in a closure, and out of the error. @throws {RangeError} */
export function blsKey(secret: Hex): BlsKey {
  // The library would reduce a larger number, so that two secrets made one key.
  if (!isHexString(secret, 32) || !bls12_381.fields.Fr.isValidNot0(BigInt(secret))) {
    throw new RangeError("A BLS secret is 32 bytes in hex, above zero and below the group's order.")
  }
  const point = shortSignatures.getPublicKey(getBytes(secret))
  const publicKey = encode(point)
  return {
    id: blsKeyId(publicKey),
    publicKey,
    stubSignature: blsSignature(publicKey),
    async sign(signable) {
      return blsSignature(publicKey, encode(shortSignatures.sign(hash(point, digestOf(signable)), getBytes(secret))))
    },
  }
}

/** Whether the gateway would take `proof` as this key's signature of `digest`. Anything malformed is false. */
export function verifyBls(publicKey: Hex, digest: Hex, proof: Hex): boolean {
  try {
    const key = G2.Point.fromBytes(uncompressed(publicKey, blsKeyLength))
    const signature = G1.Point.fromBytes(uncompressed(proof, blsProofLength))
    return shortSignatures.verify(signature, hash(key, digest), key)
  } catch {
    return false
  }
}

/** One proof for a bundle. @throws If there are none, or one is not a point of the subgroup. */
export function aggregateProofs(proofs: readonly Hex[]): Hex {
  const points = proofs.map((proof) => G1.Point.fromBytes(uncompressed(proof, blsProofLength)))
  return encode(shortSignatures.aggregateSignatures(points))
}

function hash(key: KeyPoint, digest: Hex): ProofPoint {
  return shortSignatures.hash(getBytes(concat([key.toBytes(true), digest])), suite)
}

function encode(point: KeyPoint | ProofPoint): Hex {
  return hexlify(point.toBytes(false)) as Hex
}

/** The library also reads forms that the gateway does not: compressed ones, infinity, and numbers past the modulus. */
function uncompressed(point: Hex, length: number): Uint8Array {
  const bytes = getBytes(point)
  const numbers =
    point
      .slice(2)
      .match(/.{96}/g)
      ?.map((digits) => BigInt(`0x${digits}`)) ?? []
  const isReduced = numbers.every((number) => number < bls12_381.fields.Fp.ORDER)
  if (bytes.length === length && isReduced && numbers.some((number) => number > 0n)) return bytes
  throw new RangeError(`Expected an uncompressed point of ${length} bytes, other than infinity.`)
}
