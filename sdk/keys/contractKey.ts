import { concat } from 'ethers'
import type { Address, Hex } from '../chain/index.ts'
import { unknownStub } from './estimation.ts'
import type { Key, Signable } from './key.ts'

/** What an ERC-1271 contract's `isValidSignature` takes, in the account's format. */
export function contractSignature(proof: Hex): Hex {
  return concat([proof, '0x71']) as Hex
}

/**
 * An ERC-1271 contract as a key. One that reads storage, as a Safe does, is refused by public bundlers (ERC-7562).
 * @param sign Gives the proof that the contract accepts for the signable's digest.
 * @param stubProof An invalid proof that costs the contract as much as a real one. Without it an estimate misses
 * that cost, so set `verificationGasLimit` yourself.
 */
export function contractKey(address: Address, sign: (signable: Signable) => Promise<Hex>, stubProof?: Hex): Key {
  return {
    id: address,
    stubSignature: stubProof ? contractSignature(stubProof) : unknownStub('alone'),
    sign: async (signable) => contractSignature(await sign(signable)),
  }
}
