import { type Address, defineContract, type Hex, type NodeClient } from '../../chain/index.ts'
import { blsKeyId } from '../../keys/bls/format.ts'
import { blsGatewayContract } from '../../keys/bls/gateway.ts'
import { blsGatewayAddress } from '../../keys/index.ts'
import type { Operation } from '../operation.ts'
import { aggregationAddresses } from './addresses.generated.ts'
import type { BundleCall } from './bundle.ts'
import { addressRegistryAbi } from './contracts.generated.ts'
import { fullSpelling, type Registrations } from './spelling.ts'
import { writeOperations } from './writeBundle.ts'

const registry = defineContract(addressRegistryAbi)

/**
 * The indexes of the addresses and keys in `operations`. Read them anew for each bundle: a reorganisation can change
 * the latest ones, and a bundle with a wrong index reverts at its sender's cost.
 */
export async function readRegistrations(node: NodeClient, operations: readonly Operation[]): Promise<Registrations> {
  const { addresses, keys } = namedIn(operations)
  const entries = [...addresses, ...keys.keys()]
  const indexes = await registry.read(node, aggregationAddresses.addressRegistry, 'indexesOf', [entries])
  const found = entries.flatMap((entry, at) => (indexes[at] ? [[entry, Number(indexes[at])] as const] : []))

  // Anyone can give an index to the id of a key that the gateway does not hold.
  const ids = found.filter(([entry]) => keys.has(entry))
  const held = await Promise.all(ids.map(([id]) => blsGatewayContract.read(node, blsGatewayAddress, 'keyOf', [id])))
  return { addresses: new Map(found), keys: new Map(ids.filter((_, at) => held[at] !== '0x')) }
}

/**
 * The calls that register what `operations` name and `registrations` lack. Anyone may make them, in any order.
 * Verify the operations first: the gateway burns all gas on a key that is not a point.
 */
export function registrationCalls(operations: readonly Operation[], registrations: Registrations): BundleCall[] {
  const { addresses, keys } = namedIn(operations)
  const calls = [...keys]
    .filter(([id]) => !registrations.keys.has(id))
    .map(([, key]) => ({ to: blsGatewayAddress, data: blsGatewayContract.encodeCall('register', [key]) }))
  const entries = [...addresses, ...keys.keys()].filter((entry) => !registrations.addresses.has(entry))
  if (entries.length === 0) return calls
  return [...calls, { to: aggregationAddresses.addressRegistry, data: registry.encodeCall('register', [entries]) }]
}

/** All that an index could stand for, found by writing the operations. */
function namedIn(operations: readonly Operation[]): { addresses: Set<Address>; keys: Map<Address, Hex> } {
  const named = { addresses: new Set<Address>(), keys: new Map<Address, Hex>() }
  writeOperations(operations, {
    ...fullSpelling,
    address(address) {
      named.addresses.add(address)
      return address
    },
    key(publicKey) {
      named.keys.set(blsKeyId(publicKey), publicKey)
      return publicKey
    },
  })
  return named
}
