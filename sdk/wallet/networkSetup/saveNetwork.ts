import * as v from 'valibot'
import { readAsset } from '../../assets/index.ts'
import { type Network, nodeOf, type Token } from '../../chain/index.ts'
import { describeIssue } from '../../chain/wire.ts'
import type { Context } from '../context.ts'
import { checkEndpoints } from './checkEndpoints.ts'
import { parseTypedUrls, type TypedUrls, typedUrlsOf } from './endpoints.ts'
import { knownChains } from './knownChains.ts'
import { currencySchema, isNameTaken, nameSchema } from './labels.ts'

/** A chain that the wallet knows of keeps its own name and coin. */
export type NetworkDraft = Pick<Network, 'chainId' | 'name' | 'currency'> & { urls: TypedUrls }

const identity = v.object({
  chainId: v.message(v.pipe(v.number(), v.safeInteger(), v.minValue(1)), 'must be a whole number above 0'),
  name: nameSchema,
  currency: currencySchema,
})

/**
 * Contacts the draft's URLs, and makes a network of it. Nothing is stored.
 * @throws With what is wrong with it.
 */
export async function checkDraft(held: readonly Network[], { urls, ...draft }: NetworkDraft): Promise<Network> {
  const known = knownChains.find((chain) => chain.chainId === draft.chainId)
  const parsed = v.safeParse(identity, known ?? draft)
  if (!parsed.success) throw new Error(`The network's ${describeIssue(parsed.issues, 'description')}.`)
  const { chainId, name } = parsed.output
  if (!known && isNameTaken(name, chainId, held)) throw new Error(`Another chain is called ${name}.`)

  const endpoints = parseTypedUrls(urls)
  const network = { ...parsed.output, ...endpoints, entryPoint: await checkEndpoints(chainId, endpoints) }
  const node = nodeOf(network, { batch: true })
  const read = await Promise.all((known?.unreadTokens ?? []).map((address) => readAsset(node, address)))
  const tokens: Token[] = [...(known?.tokens ?? []), ...read.flatMap((asset) => asset ?? [])]
  return { ...network, tokens }
}

export async function addNetwork(context: Context, draft: NetworkDraft): Promise<void> {
  const held = context.networks.find(draft.chainId)
  if (held) throw new Error(`The wallet has chain ${held.chainId} already, as ${held.name}. Edit that instead.`)
  await context.networks.add(await checkDraft(context.networks.all, draft))
}

export async function editNetwork({ networks }: Context, chainId: number, urls: TypedUrls): Promise<void> {
  networks.get(chainId)
  const configured = networks.configured.find((network) => network.chainId === chainId)
  // The way back needs no check, so it is open also while the default servers are down.
  if (configured && JSON.stringify(typedUrlsOf(configured)) === JSON.stringify(urls)) {
    await networks.setEndpoints(chainId, undefined)
  } else {
    const endpoints = parseTypedUrls(urls)
    await networks.setEndpoints(chainId, { ...endpoints, entryPoint: await checkEndpoints(chainId, endpoints) })
  }
}
