import type { NodeClient } from '../chain/index.ts'
import { blsGatewayAddress, hasBlsPrecompiles, type KeyDescriptor } from '../keys/index.ts'
import type { Networks } from './networks.ts'

/** A chain loses neither its precompiles nor the gateway, so these are never asked again. */
const able = new WeakSet<NodeClient>()

/** A sentence, if `key` is a BLS key and no signature of it would be valid on this network. */
export async function whyUnverifiable(
  networks: Networks,
  chainId: number,
  { kind }: Pick<KeyDescriptor, 'kind'>,
): Promise<string | undefined> {
  const node = networks.node(chainId)
  if (kind !== 'bls' || able.has(node)) return undefined
  const [hasPrecompiles, gateway] = await Promise.all([hasBlsPrecompiles(node), node.getCode(blsGatewayAddress)])
  const { name } = networks.get(chainId)
  if (!hasPrecompiles) {
    return `A BLS key cannot sign on ${name}, which lacks the BLS precompiles. What its account holds there is stuck.`
  }
  if (gateway === '0x') {
    return `A BLS key cannot sign on ${name} until Sparekey's BLS gateway is there. Deploy it from the network's page in Settings.`
  }
  able.add(node)
  return undefined
}

/** @throws With that sentence. */
export async function requireVerifiable(networks: Networks, chainId: number, key: KeyDescriptor): Promise<void> {
  const reason = await whyUnverifiable(networks, chainId, key)
  if (reason) throw new Error(reason)
}
