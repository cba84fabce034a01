import { type Signer, ZeroHash } from 'ethers'
import { deployDeterministic, type Hex } from '../../chain/index.ts'
import { deployBlsGateway } from '../../keys/bls/gateway.ts'
import { aggregationAddresses } from './addresses.generated.ts'

/** Deploys the gateway, the address registry, the expander and the decompressor, unless they are there. */
export async function deployAggregation(signer: Signer): Promise<typeof aggregationAddresses> {
  const { addressRegistryBytecode, expanderBytecode, decompressorBytecode } = await import('./bytecode.generated.ts')
  await deployBlsGateway(signer)
  for (const creationCode of [addressRegistryBytecode, expanderBytecode, decompressorBytecode]) {
    await deployDeterministic(signer, { salt: ZeroHash as Hex, creationCode })
  }
  return aggregationAddresses
}
