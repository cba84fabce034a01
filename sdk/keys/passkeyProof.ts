// The format that contracts/keys/PasskeyVerifier.sol reads.
import { concat, solidityPacked, toUtf8Bytes } from 'ethers'
import type { Address, Hex } from '../chain/index.ts'
import { verifierAddresses, verifierKeyId, verifierSignature } from './verifiers.ts'

/** A P-256 public key. */
export interface Point {
  x: Hex
  y: Hex
}

/** What an authenticator signed, and its signature with a low `s`. */
export interface SignedData {
  authenticatorData: Uint8Array
  clientData: Uint8Array
  r: bigint
  s: bigint
}

export interface PasskeyOptions {
  /** Whether the chain has the P-256 precompile: see `hasP256Precompile`. */
  precompile: boolean
}

const typeField = '"type":"webauthn.get"'
const challengeField = '"challenge":"'

export function passkeyId({ x, y }: Point): Address {
  return verifierKeyId(verifierAddresses.passkeyVerifier, concat([x, y]) as Hex)
}

export function passkeySignature({ x, y }: Point, signed: SignedData, { precompile }: PasskeyOptions): Hex {
  const { authenticatorData, clientData, r, s } = signed
  const [typeAt, challengeAt] = [typeField, challengeField].map((field) => findField(clientData, field))
  const proof = solidityPacked(
    ['bool', 'uint256', 'uint256', 'uint16', 'uint16', 'uint16', 'bytes', 'bytes'],
    [precompile, r, s, typeAt, challengeAt, authenticatorData.length, authenticatorData, clientData],
  )
  return verifierSignature(verifierAddresses.passkeyVerifier, concat([x, y]) as Hex, proof as Hex)
}

/** At least as long and as costly as any real signature of this key. */
export function passkeyStub(point: Point, options: PasskeyOptions): Hex {
  // Room for an origin of 120 characters beside the 109 that Chromium adds to some assertions.
  const clientData = toUtf8Bytes(`{${typeField},${challengeField}`.padEnd(352, 'x'))
  // The Solidity route skips an addition for some pairs of zero bits in r / s. Here that is 0x55…55, which has none.
  const r = 0x1cc9e477182a05b4833e50a05ff06aa0b6b6454f0185eca917192d3253989323n
  const s = BigInt(`0x${'7a'.repeat(32)}`)
  return passkeySignature(point, { authenticatorData: new Uint8Array(37).fill(0x1d), clientData, r, s }, options)
}

/** In bytes, which a position in the decoded text is not. */
function findField(clientData: Uint8Array, field: string): number {
  // One character for each byte.
  const position = String.fromCharCode(...clientData).indexOf(field)
  if (position < 0)
    throw new Error('This browser or password manager writes its answer in a form that the chain cannot check.')
  return position
}
