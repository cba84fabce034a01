import * as v from 'valibot'
import { createNodeClient, RpcError } from '../../chain/index.ts'
import { createRpc } from '../../chain/rpc.ts'
import * as wire from '../../chain/wire.ts'
import { type EntryPointVersion, entryPoints, entryPointVersion } from '../../userop/index.ts'
import type { Endpoints } from './endpoints.ts'

const roles = { node: 'a node', bundler: 'a bundler', aggregator: 'an aggregator' }
type Role = keyof typeof roles

const patience = { timeoutMs: 10_000 }

/**
 * Asks each node and bundler for its chain, and finds an EntryPoint that the bundlers serve and the chain has. No
 * account's address is sent.
 * @returns That EntryPoint's version if it is not the one that the bundler prefers.
 * @throws With the server that is at fault.
 */
export async function checkEndpoints(chainId: number, endpoints: Endpoints): Promise<EntryPointVersion | undefined> {
  const { nodeUrl, fallbackNodeUrls = [], bundlerUrl, fallbackBundlerUrls = [] } = endpoints
  // In turn: a bundler fails when its node is down, and the error should name the node.
  for (const url of [nodeUrl, ...fallbackNodeUrls]) await checkChain('node', url, chainId)
  const offers: EntryPointVersion[][] = []
  for (const url of [bundlerUrl, ...fallbackBundlerUrls]) {
    const versions = await versionsServed('bundler', url, chainId)
    if (versions.length === 0) {
      const wanted = Object.keys(entryPoints).join(', v')
      throw new Error(`The bundler at ${hostOf(url)} serves no EntryPoint that the account accepts (v${wanted}).`)
    }
    offers.push(versions)
  }

  const [preferred = []] = offers
  const shared = preferred.filter((version) => offers.every((offer) => offer.includes(version)))
  if (shared.length === 0)
    throw new Error('The bundlers have no EntryPoint in common, so none can stand in for another.')
  const node = createNodeClient(nodeUrl, patience)
  for (const version of shared) {
    if ((await node.getCode(entryPoints[version])) !== '0x') {
      return version === preferred[0] ? undefined : version
    }
  }
  throw new Error(`The bundler serves EntryPoint v${shared.join(' and v')}, which this chain does not have.`)
}

/** @throws If the server does not speak ERC-7769, or is on another chain. */
export async function versionsServed(role: Role, url: string, chainId: number): Promise<EntryPointVersion[]> {
  const ask = createRpc({ url, role, ...patience })
  const served = await ask('eth_supportedEntryPoints', [], v.array(wire.address)).catch(notA(role, url))
  await checkChain(role, url, chainId)
  return served.flatMap((address) => entryPointVersion(address) ?? [])
}

async function checkChain(role: Role, url: string, chainId: number): Promise<void> {
  const actual = await createRpc({ url, role, ...patience })('eth_chainId', [], wire.quantity).catch(notA(role, url))
  if (actual !== BigInt(chainId))
    throw new Error(`The ${role} at ${hostOf(url)} is on chain ${actual}, not ${chainId}.`)
}

function notA(role: Role, url: string): (error: unknown) => never {
  return (error) => {
    if (!(error instanceof RpcError)) throw error
    throw new Error(`${hostOf(url)} is not ${roles[role]}, or refuses the wallet: ${error.message}`, { cause: error })
  }
}

/** The rest of a URL may hold an API key. */
export function hostOf(url: string): string {
  return new URL(url).host
}
