// The only module that needs P-256 arithmetic. Import it on demand, to keep the curve out of the first load.
import { p256 } from '@noble/curves/nist.js'
import { concat, getBytes, sha256, toBeHex } from 'ethers'
import type { Hex } from '../chain/index.ts'
import type { Point, SignedData } from './passkeyProof.ts'
import { type Assertion, PasskeyError } from './webauthn.ts'

/** Authenticators give either of a signature's two twins, and the verifier takes only the low one. */
export function withLowS(assertion: Assertion): SignedData {
  const { authenticatorData, clientData } = assertion
  const signature = readSignature(assertion)
  const s = signature.hasHighS() ? p256.Point.Fn.neg(signature.s) : signature.s
  return { authenticatorData, clientData, r: signature.r, s }
}

/** The public keys, usually two, under which the assertion is valid. */
export function possibleSigners(assertion: Assertion): Point[] {
  const signature = readSignature(assertion)
  const hash = getBytes(sha256(concat([assertion.authenticatorData, sha256(assertion.clientData)])))
  return [0, 1].flatMap((parity) => {
    try {
      const { x, y } = signature.addRecoveryBit(parity).recoverPublicKey(hash).toAffine()
      return [{ x: toBeHex(x, 32) as Hex, y: toBeHex(y, 32) as Hex }]
    } catch {
      // `r` is no point's x, so this is not a P-256 signature.
      return []
    }
  })
}

function readSignature({ derSignature }: Assertion): ReturnType<typeof p256.Signature.fromBytes> {
  try {
    return p256.Signature.fromBytes(derSignature, 'der')
  } catch (cause) {
    throw new PasskeyError('This passkey is not a P-256 key, so no account can use it. Choose another.', { cause })
  }
}
