import type { Signer } from 'ethers'
import { deployDeterministic, deterministicAddress } from '../account/index.ts'
import type { Address, Hex } from '../chain/index.ts'
import { fileRegistryBytecode } from './contracts.generated.ts'

export type NotaryAddresses = { fileRegistry: Address }

const salt: Hex = `0x${'00'.repeat(32)}`
const fileRegistry = { salt, creationCode: fileRegistryBytecode }

/** Where the file registry is, or will be, on every chain. */
export const fileRegistryAddress: Address = deterministicAddress(fileRegistry)

/** Deploys the notary contracts that the signer's chain lacks. Calling it again sends nothing. */
export async function deployNotary(signer: Signer): Promise<NotaryAddresses> {
  await deployDeterministic(signer, fileRegistry)
  return { fileRegistry: fileRegistryAddress }
}
