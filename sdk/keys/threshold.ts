import { type Address, type Hex, isSameAddress, zeroAddress } from '../chain/index.ts'
import { type DescriptorOf, maxMembers, type SingleKeyDescriptor } from './descriptor.ts'
import type { Key } from './key.ts'
import { encodeThresholdKey, encodeThresholdProof, sortById } from './thresholdProof.ts'
import { verifierAddresses, verifierKeyId, verifierSignature } from './verifiers.ts'

/**
 * A key that signs when `threshold` of `members` do. Its id does not depend on their order.
 * @throws If a member is repeated or zero, or the threshold is out of range.
 */
export function describeThreshold(
  threshold: number,
  members: readonly SingleKeyDescriptor[],
): DescriptorOf<'threshold'> {
  if (members.length < 1 || members.length > maxMembers) {
    throw new Error(`A group has 1 to ${maxMembers} members; this has ${members.length}.`)
  }
  if (!Number.isInteger(threshold) || threshold < 1 || threshold > members.length) {
    throw new Error(`The number who must sign is a whole number from 1 to ${members.length}; this is ${threshold}.`)
  }
  for (const [position, { id }] of members.entries()) {
    if (isSameAddress(id, zeroAddress)) throw new Error('The zero address cannot be a member: nobody has its key.')
    if (members.slice(0, position).some((earlier) => isSameAddress(earlier.id, id))) {
      throw new Error(`${id} is listed twice. Each member counts once.`)
    }
  }
  const id = verifierKeyId(verifierAddresses.thresholdVerifier, encodeThresholdKey(threshold, members))
  return { kind: 'threshold', id, threshold, members: sortById(members) }
}

/**
 * The group's signature, from its members' by id. It does not check them: see `verifyKeySignature`.
 * Of more than enough it takes the shortest, which are the cheapest.
 * @throws If too few members signed.
 */
export function combineSignatures(descriptor: DescriptorOf<'threshold'>, signatures: Record<Address, Hex>): Hex {
  const { threshold, members } = descriptor
  const given = Object.entries(signatures)
  const signed = members.flatMap(({ id }) => {
    const signature = given.find(([signer]) => isSameAddress(signer, id))?.[1]
    return signature ? [{ id, signature }] : []
  })
  if (signed.length < threshold) {
    throw new Error(`${threshold} of the ${members.length} members must sign; signed so far: ${signed.length}.`)
  }
  const chosen = signed.toSorted((a, b) => a.signature.length - b.signature.length).slice(0, threshold)
  const key = encodeThresholdKey(threshold, members)
  return verifierSignature(verifierAddresses.thresholdVerifier, key, encodeThresholdProof(members, chosen))
}

/**
 * A group whose members' keys are at hand. The first of `keys` that make up the threshold sign.
 * @throws If a key is not a member's, or there are too few.
 */
export function thresholdKey(descriptor: DescriptorOf<'threshold'>, keys: readonly Key[]): Key {
  const stranger = keys.find((key) => !descriptor.members.some(({ id }) => isSameAddress(id, key.id)))
  if (stranger) throw new Error(`${stranger.id} is not a member of this group.`)
  const signers = [...new Map(keys.map((key) => [key.id.toLowerCase(), key])).values()].slice(0, descriptor.threshold)

  return {
    id: descriptor.id,
    stubSignature: combineSignatures(descriptor, Object.fromEntries(signers.map((key) => [key.id, key.stubSignature]))),
    async sign(signable) {
      const signatures: Record<Address, Hex> = {}
      // In turn: a browser shows one passkey or device prompt at a time.
      for (const key of signers) signatures[key.id] = await key.sign(signable)
      return combineSignatures(descriptor, signatures)
    },
  }
}
