// ENS by plain calls to a node: ENSIP-1, with wildcards (10), other chains (11) and normalisation (15).
// ethers has this normaliser too, but by way of its index the tables would be in the host's first load.
import { ens_normalize } from '@adraffy/ens-normalize'
import { AbiCoder, concat, id, keccak256, toUtf8Bytes, ZeroHash } from 'ethers'
import { defineFromSignatures } from '../../chain/contract.ts'
import {
  type Address,
  type Hex,
  MissingContractError,
  type NodeClient,
  parseAddress,
  RpcError,
  zeroAddress,
} from '../../chain/index.ts'
import { isRevert } from '../../chain/rpcErrors.ts'
import type { Networks } from '../networks.ts'

export const registryAddress: Address = '0x00000000000C2E074eC69A0dFb2997BA6C7d2e1e'

const ens = defineFromSignatures([
  'function resolver(bytes32 node) view returns (address)',
  'function supportsInterface(bytes4 id) view returns (bool)',
  'function resolve(bytes name, bytes data) view returns (bytes)',
  'function addr(bytes32 node) view returns (address)',
])
const multichain = defineFromSignatures(['function addr(bytes32 node, uint256 coinType) view returns (bytes)'])

const ethereum = 1
const wildcardInterface = '0x9061b923'
/** The selector of ERC-3668's `OffchainLookup`, with which a resolver sends its caller to a web server. */
const offchainLookup = '556f1830'
const evmCoinTypes = 0x80000000
const maxNameBytes = 255
const maxLabels = 10

export interface Resolved {
  /** Normalised. */
  name: string
  address: Address
}

/**
 * The address that a name has on a chain. It asks that chain's node, and Ethereum's only if the user has that network.
 * @throws With the cause, if the name gives no address there.
 */
export async function resolveName(networks: Networks, chainId: number, typed: string): Promise<Resolved> {
  const name = normalise(typed)
  const network = networks.get(chainId)
  try {
    return { name, address: await lookUp(networks.node(chainId), name) }
  } catch (error) {
    if (!(error instanceof MissingContractError)) throw error
  }
  if (chainId === ethereum || chainId >= evmCoinTypes) throw new Error(`${network.name} has no ENS. Use the address.`)
  if (!networks.find(ethereum)) {
    throw new Error(`${network.name} has no ENS of its own. Add Ethereum to your networks to look up ${name} there.`)
  }
  const chain = { coinType: BigInt(evmCoinTypes + chainId), name: network.name }
  return { name, address: await lookUp(networks.node(ethereum), name, chain) }
}

function normalise(typed: string): string {
  const isTooLong = (name: string): boolean =>
    new TextEncoder().encode(name).length > maxNameBytes || name.split('.').length > maxLabels
  let name = typed
  try {
    if (!isTooLong(typed)) name = ens_normalize(typed)
  } catch (cause) {
    throw new Error(`"${typed}" is not a valid ENS name: ${(cause as Error).message}.`, { cause })
  }
  if (isTooLong(name)) throw new Error(`A name has at most ${maxNameBytes} bytes and ${maxLabels} parts.`)
  return name
}

/** @throws {MissingContractError} If the node's chain has no registry. */
async function lookUp(node: NodeClient, name: string, chain?: { coinType: bigint; name: string }): Promise<Address> {
  const labels = name.split('.')
  const resolvers = await Promise.all(
    labels.map((_, from) => ens.read(node, registryAddress, 'resolver', [namehash(labels.slice(from))])),
  )
  const depth = resolvers.findIndex((resolver) => resolver !== zeroAddress)
  const resolver = resolvers[depth]

  async function ask(to: Address, data: Hex): Promise<Hex> {
    try {
      return await node.call({ to, data })
    } catch (error) {
      if (!(error instanceof RpcError)) throw error
      if (`${JSON.stringify(error.data)} ${error.message}`.includes(offchainLookup)) {
        throw new Error(`${name} is kept on a web server, which Sparekey does not contact. Ask for the address.`)
      }
      if (isRevert(error)) return '0x'
      throw error
    }
  }

  const support = resolver && (await ask(resolver, ens.encodeCall('supportsInterface', [wildcardInterface])))
  const isWildcard = support !== undefined && decode('bool', support) === true
  if (!resolver || (depth > 0 && !isWildcard)) throw new Error(`${name} is not set up in ENS. Check its spelling.`)

  const hash = namehash(labels)
  const query = chain ? multichain.encodeCall('addr', [hash, chain.coinType]) : ens.encodeCall('addr', [hash])
  const answer = isWildcard
    ? decode('bytes', await ask(resolver, ens.encodeCall('resolve', [dnsEncode(labels), query])))
    : await ask(resolver, query)
  const address = decode(chain ? 'bytes' : 'address', String(answer))
  if (typeof address === 'string' && address.length === 42 && address !== zeroAddress) return parseAddress(address)
  throw new Error(
    chain
      ? `${name} has no address for ${chain.name}. Its Ethereum address is not used, as it may not be theirs there.`
      : `${name} has no address.`,
  )
}

/** Undefined for an answer of another shape. */
function decode(type: 'bool' | 'bytes' | 'address', data: string): unknown {
  try {
    return AbiCoder.defaultAbiCoder().decode([type], data)[0]
  } catch {
    return undefined
  }
}

function namehash(labels: readonly string[]): Hex {
  return labels.reduceRight((parent, label) => keccak256(concat([parent, id(label)])), ZeroHash) as Hex
}

function dnsEncode(labels: readonly string[]): Hex {
  const parts = [...labels, ''].map((label) => toUtf8Bytes(label))
  return concat(parts.flatMap((part) => [Uint8Array.of(part.length), part])) as Hex
}
