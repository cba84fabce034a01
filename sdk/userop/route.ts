import { type Network, type NodeClient, nodeOf, type RpcOptions } from '../chain/index.ts'
import { type BundlerClient, createBundlerClient } from './bundler.ts'
import { type EntryPointVersion, entryPoints, entryPointVersion } from './entryPoint.ts'
import type { Domain } from './operation.ts'

/** The way to one EntryPoint on one chain. */
export interface Route extends Domain {
  node: NodeClient
  bundler: BundlerClient
  /** `bundler` is an aggregator. Its limits and prices are used exactly, since a bundle states equal ones only once. */
  isShared?: boolean
}

type Chain = Pick<Network, 'chainId' | 'nodeUrl' | 'fallbackNodeUrls' | 'entryPoint'>

/**
 * Checks a network's node and bundler, and picks the EntryPoint: `version`, or else the network's `entryPoint`, or
 * else the bundler's preferred one.
 * @throws If the node is on another chain, or the bundler serves no such EntryPoint.
 */
export async function openRoute(
  network: Chain & Pick<Network, 'bundlerUrl' | 'fallbackBundlerUrls'>,
  version?: EntryPointVersion,
  nodeOptions?: Pick<RpcOptions, 'batch'>,
): Promise<Route> {
  const { bundlerUrl, fallbackBundlerUrls = [] } = network
  return open(network, { role: 'bundler', url: [bundlerUrl, ...fallbackBundlerUrls] }, version, nodeOptions)
}

/** As `openRoute`, through an aggregator. It serves accounts whose owner is a BLS key. */
export async function openSharedRoute(
  network: Chain & { aggregatorUrl: string },
  version?: EntryPointVersion,
  nodeOptions?: Pick<RpcOptions, 'batch'>,
): Promise<Route> {
  const route = await open(network, { role: 'aggregator', url: network.aggregatorUrl }, version, nodeOptions)
  return { ...route, isShared: true }
}

async function open(
  network: Chain,
  { role, url }: Pick<RpcOptions, 'role' | 'url'>,
  asked: EntryPointVersion | undefined,
  nodeOptions: Pick<RpcOptions, 'batch'> | undefined,
): Promise<Route> {
  const { chainId } = network
  const version = asked ?? network.entryPoint
  const node = nodeOf(network, nodeOptions)
  const bundler = createBundlerClient(url, { chainId, role })
  // Asked in turn: a bundler fails when its node is down, and the error should name the node.
  const actualChainId = await node.chainId()
  if (actualChainId !== BigInt(chainId)) throw new Error(`The node is on chain ${actualChainId}, not ${chainId}.`)

  const served = (await bundler.supportedEntryPoints()).map(entryPointVersion)
  const chosen = served.find((candidate) => candidate && candidate === (version ?? candidate))
  if (!chosen) {
    throw new Error(`The ${role} does not serve EntryPoint v${version ?? Object.keys(entryPoints).join(' or v')}.`)
  }
  return { node, bundler, chainId, version: chosen }
}
