import type { Hex } from '../chain/index.ts'
import { blsSignature } from './bls/format.ts'
import type { DescriptorOf, KeyDescriptor } from './descriptor.ts'
import { type PasskeyOptions, passkeyStub } from './passkeyProof.ts'
import { ecdsaStubSignature } from './privateKey.ts'
import { combineSignatures } from './threshold.ts'

export interface Estimation {
  /** Invalid, and at least as long as the real signature. */
  stubSignature: Hex
  /** What the real signature may cost beyond the stub. Add it to the estimated `verificationGasLimit`. */
  extraVerificationGas: bigint
}

type Standing = 'alone' | 'member'

/** In bytes. A member has room for any passkey, and a key that stands alone for a group of three. */
const unknownLength: Record<Standing, number> = { alone: 1792, member: 640 }
/** To check one BLS signature, with room to spare. */
const pairingGas = 150_000n

/** What to estimate an operation with, before anyone has signed and without the key at hand. */
export function estimationOf(descriptor: KeyDescriptor, options: PasskeyOptions): Estimation {
  return estimate(descriptor, options, 'alone')
}

/** For a signature whose kind or content is unknown. Its last byte names no kind, so it calls nothing. */
export function unknownStub(standing: Standing): Hex {
  return `0x${'ff'.repeat(unknownLength[standing])}`
}

function estimate(descriptor: KeyDescriptor, options: PasskeyOptions, standing: Standing): Estimation {
  switch (descriptor.kind) {
    case 'phrase':
    case 'paper':
    case 'ledger':
    case 'external':
    case 'social':
      return { stubSignature: ecdsaStubSignature, extraVerificationGas: 0n }
    case 'passkey':
      return { stubSignature: passkeyStub(descriptor, options), extraVerificationGas: 0n }
    case 'bls':
      return { stubSignature: blsSignature(descriptor.publicKey), extraVerificationGas: 0n }
    case 'contract':
    case 'remote':
      // Either may turn out to be a passkey or a BLS key. Verification gas that is not used is not charged.
      return { stubSignature: unknownStub(standing), extraVerificationGas: options.precompile ? pairingGas : 450_000n }
    case 'threshold':
      return estimateGroup(descriptor, options)
  }
}

/**
 * Any members may be the ones who sign, so this takes the dearest. The longer a kind's stub, the dearer the kind,
 * but for a BLS key, whose stub is shorter than a passkey's.
 */
function estimateGroup(group: DescriptorOf<'threshold'>, options: PasskeyOptions): Estimation {
  const dearest = group.members
    .map((member) => ({ id: member.id, ...estimate(member, options, 'member') }))
    .toSorted((a, b) => b.stubSignature.length - a.stubSignature.length)
    .slice(0, group.threshold)
  const stubs = Object.fromEntries(dearest.map(({ id, stubSignature }) => [id, stubSignature]))
  const unseen = group.members.filter(({ kind, id }) => kind === 'bls' && !stubs[id]).slice(0, group.threshold)
  const unseenGas = BigInt(unseen.length) * pairingGas
  return {
    stubSignature: combineSignatures(group, stubs),
    extraVerificationGas: dearest.reduce((sum, member) => sum + member.extraVerificationGas, unseenGas),
  }
}
