import { type Signer, ZeroHash } from 'ethers'
import { type Address, defineContract, deployDeterministic, type Hex } from '../../chain/index.ts'
import { blsGatewayAbi } from './contracts.generated.ts'

export const blsGatewayContract = defineContract(blsGatewayAbi)

/** Deploys the gateway, unless it is there. */
export async function deployBlsGateway(signer: Signer): Promise<Address> {
  const { blsGatewayBytecode } = await import('./bytecode.generated.ts')
  return deployDeterministic(signer, { salt: ZeroHash as Hex, creationCode: blsGatewayBytecode })
}
