import { dataLength } from 'ethers'
import { type Address, defineContract, type Hex, type NodeClient } from '../chain/index.ts'
import { thresholdVerifierAbi } from './contracts.generated.ts'
import { digestOf, type Signable } from './key.ts'
import { encodeThresholdKey, encodeThresholdProof, maxSignatureLength } from './thresholdProof.ts'
import { verifierAddresses } from './verifiers.ts'

/** ERC-7913's answer for a valid signature. */
const valid: Hex = '0x024ad318'

/**
 * Whether an account on this chain would take `signature` from the key `id`, of whatever kind. It needs no account:
 * a group of one runs the account's own check.
 * @throws {MissingContractError} If the verifiers are not on this chain.
 */
export async function verifyKeySignature(
  node: NodeClient,
  id: Address,
  signable: Signable,
  signature: Hex,
): Promise<boolean> {
  if (dataLength(signature) > maxSignatureLength) return false
  const group = [{ id, signature }]
  const answer = await defineContract(thresholdVerifierAbi).read(node, verifierAddresses.thresholdVerifier, 'verify', [
    encodeThresholdKey(1, group),
    digestOf(signable),
    encodeThresholdProof(group, group),
  ])
  return answer === valid
}
