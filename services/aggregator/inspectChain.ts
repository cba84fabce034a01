import { factoryAddress } from '../../sdk/account/index.ts'
import type { Address, NodeClient } from '../../sdk/chain/index.ts'
import { blsGatewayAddress, hasBlsPrecompiles } from '../../sdk/keys/index.ts'
import { aggregationAddresses, entryPoints } from '../../sdk/userop/index.ts'
import { isSparekeyPaymaster } from '../../sdk/userop/paymaster/isSparekeyPaymaster.ts'
import { refusePublicKey } from '../devnet/refusePublicKey.ts'
import type { Context, Version } from './context.ts'
import { findDataFee } from './findDataFee.ts'

/** @throws If the aggregator could not work on the node's chain with this key, saying why. */
export async function inspectChain(
  node: NodeClient,
  key: Address,
  paymasters: readonly Address[],
): Promise<Pick<Context, 'chainId' | 'versions' | 'dataFee'>> {
  const chainId = Number(await node.chainId())
  refusePublicKey(chainId, 'key', key)
  if (!(await hasBlsPrecompiles(node))) {
    throw new Error(`Chain ${chainId} lacks the BLS12-381 precompiles (EIP-2537), so no bundle can be verified there.`)
  }

  const isDeployed = async (address: Address): Promise<boolean> => (await node.getCode(address)) !== '0x'
  const versions: Version[] = []
  for (const version of ['0.7', '0.8'] as const) if (await isDeployed(entryPoints[version])) versions.push(version)
  if (versions.length === 0) {
    throw new Error(`Chain ${chainId} has no EntryPoint v0.7 or v0.8; check that this is the right node.`)
  }
  const contracts = { factory: factoryAddress, blsGateway: blsGatewayAddress, ...aggregationAddresses }
  for (const [name, address] of Object.entries(contracts)) {
    if (!(await isDeployed(address)))
      throw new Error(`Chain ${chainId} has no ${name} at ${address}; run sparekey deploy.`)
  }
  for (const paymaster of paymasters) {
    if (await isSparekeyPaymaster(node, paymaster)) continue
    throw new Error(`${paymaster} is not this release's Sparekey paymaster, and no other kind is safe to take.`)
  }
  if ((await node.getBalance(key)) === 0n) {
    throw new Error(`The key ${key} holds nothing on chain ${chainId}; send it funds to advance the bundles' gas.`)
  }
  return { chainId, versions, dataFee: await findDataFee(node, chainId) }
}
