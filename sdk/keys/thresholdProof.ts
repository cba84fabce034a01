// The format that contracts/keys/ThresholdVerifier.sol reads.
import { concat, dataLength, solidityPacked, toBeHex } from 'ethers'
import type { Address, Hex } from '../chain/index.ts'

export interface MemberSignature {
  id: Address
  signature: Hex
}

/** An entry's length has two bytes. */
export const maxSignatureLength = 0xffff

export function sortById<Member extends { id: Address }>(members: readonly Member[]): Member[] {
  return members.toSorted((a, b) => Number(BigInt(a.id) - BigInt(b.id)))
}

export function encodeThresholdKey(threshold: number, members: readonly { id: Address }[]): Hex {
  return concat([toBeHex(threshold, 1), ...sortById(members).map(({ id }) => id)]) as Hex
}

export function encodeThresholdProof(members: readonly { id: Address }[], signed: readonly MemberSignature[]): Hex {
  const ids = sortById(members).map(({ id }) => BigInt(id))
  const entries = sortById(signed).map(({ id, signature }) =>
    solidityPacked(['uint8', 'uint16', 'bytes'], [ids.indexOf(BigInt(id)), dataLength(signature), signature]),
  )
  return concat(entries) as Hex
}
