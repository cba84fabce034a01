// What is known of a BLS key without the curve's code, which is heavy.
import { dataLength, dataSlice, toBeHex } from 'ethers'
import type { Address, Hex, NodeClient } from '../../chain/index.ts'
import { verifierKeyId, verifierSignature } from '../verifiers.ts'
import { blsGatewayAddress } from './address.generated.ts'

export { blsGatewayAddress }

/** A point of G2, uncompressed. */
export const blsKeyLength = 192
/** A point of G1, uncompressed. */
export const blsProofLength = 96

export interface BlsSignature {
  id: Address
  publicKey: Hex
  /** `0x` in a bundle, which has one for all. */
  proof: Hex
}

const mapToG1: Address = '0x0000000000000000000000000000000000000010'
/** The generator of G1. The precompile would burn all gas on anything that is not a point. */
const stubProof: Hex =
  '0x17f1d3a73197d7942695638c4fa9ac0fc3688c4f9774b905a14e3a3f171bac586c55e83ff97a1aeffb3af00adb22c6bb08b3f481e3aaa0f1a09e30ed741d8ae4fcf5e095d5d00af600db18cb2c04b3edd03cc744a2888ae40caa232946c5e7e1'

export function blsKeyId(publicKey: Hex): Address {
  return verifierKeyId(blsGatewayAddress, publicKey)
}

/** A signature in the account's format. The default proof is a stub, to estimate with. */
export function blsSignature(publicKey: Hex, proof: Hex = stubProof): Hex {
  return verifierSignature(blsGatewayAddress, publicKey, proof)
}

/** The parts of a BLS key's signature, with or without its proof. It checks the form only. */
export function readBlsSignature(signature: Hex): BlsSignature | undefined {
  const keyEnd = 20 + blsKeyLength
  const proofLength = dataLength(signature) - keyEnd - 3
  if (proofLength !== 0 && proofLength !== blsProofLength) return undefined
  const publicKey = dataSlice(signature, 20, keyEnd) as Hex
  const proof = dataSlice(signature, keyEnd, keyEnd + proofLength) as Hex
  if (blsSignature(publicKey, proof) !== signature.toLowerCase()) return undefined
  return { id: blsKeyId(publicKey), publicKey, proof }
}

/** The signature as an operation carries it in an aggregated bundle. @throws If it is not a BLS key's. */
export function withoutProof(signature: Hex): Hex {
  const parts = readBlsSignature(signature)
  if (!parts) throw new Error("This is not a BLS key's signature.")
  return blsSignature(parts.publicKey, '0x')
}

/** Whether the chain has EIP-2537. Without it a BLS key cannot sign there. */
export async function hasBlsPrecompiles(node: NodeClient): Promise<boolean> {
  return dataLength(await node.call({ to: mapToG1, data: toBeHex(1, 64) as Hex })) === 128
}
