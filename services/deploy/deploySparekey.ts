import type { Signer } from 'ethers'
import { deployContracts } from '../../sdk/account/index.ts'
import { deployNotary } from '../../sdk/as2/index.ts'
import { deployAggregation } from '../../sdk/userop/index.ts'

export type ContractAddresses = Awaited<ReturnType<typeof deployAggregation>> &
  Awaited<ReturnType<typeof deployContracts>> &
  Awaited<ReturnType<typeof deployNotary>>

/** Deploys whichever of our contracts the chain lacks, and returns the addresses of all. */
export async function deploySparekey(signer: Signer): Promise<ContractAddresses> {
  return { ...(await deployContracts(signer)), ...(await deployAggregation(signer)), ...(await deployNotary(signer)) }
}
