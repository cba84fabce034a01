// A site's offer of a network. Nothing is contacted before the user agrees.
import * as v from 'valibot'
import type { Network } from '../../chain/index.ts'
import { describeIssue } from '../../chain/wire.ts'
import { errorCodes, ProviderError } from '../../protocol/index.ts'
import type { Site } from '../../provider/index.ts'
import type { Context } from '../context.ts'
import { isLocalSite } from '../isLocal.ts'
import { isSameSite } from '../permissions.ts'
import { endpointOf, maxFallbacks, maxUrlLength, typedUrlsOf } from './endpoints.ts'
import { knownChains, presetFor } from './knownChains.ts'
import { currencySchema, isNameTaken, nameSchema } from './labels.ts'
import { checkDraft } from './saveNetwork.ts'

export interface NetworkOffer {
  type: 'network'
  site: Site
  /** Its bundler is only a suggestion, and empty where there is none. */
  network: Network
  /** Whether its URLs are the wallet's own, and none is the site's. */
  isPreset: boolean
}

interface Asker {
  site: Site
  signal: AbortSignal
}

const urls = v.nullish(v.pipe(v.array(v.pipe(v.string(), v.maxLength(maxUrlLength))), v.maxLength(32)), [])
/** EIP-3085's fields, but for the chain id. */
const description = v.object({
  chainName: v.nullish(nameSchema),
  nativeCurrency: v.nullish(v.object({ symbol: currencySchema, decimals: v.literal(18, 'must be 18') })),
  rpcUrls: urls,
  blockExplorerUrls: urls,
  /** Our addition. */
  bundlerUrls: urls,
})

/** Asks to add the preset for `chainId`, and resolves with false if there is none. */
export async function offerPreset(context: Context, asker: Asker, chainId: number): Promise<boolean> {
  const preset = presetFor(chainId)
  if (preset) await ask(context, asker, { network: { bundlerUrl: '', ...preset }, isPreset: true })
  return preset !== undefined
}

/** Asks to add the chain that a site describes in `fields`, or the wallet's own preset for it. */
export async function offerNetwork(context: Context, asker: Asker, chainId: number, fields: unknown): Promise<void> {
  const parsed = v.safeParse(v.object({ params: v.tuple([description]) }), { params: [fields] })
  if (!parsed.success) throw new ProviderError(errorCodes.invalidParams, `${describeIssue(parsed.issues, 'params')}.`)
  if (await offerPreset(context, asker, chainId)) return
  const network = networkOf(chainId, parsed.output.params[0], asker.site, context.networks.all)
  await ask(context, asker, { network, isPreset: false })
}

async function ask(
  context: Context,
  { site, signal }: Asker,
  offer: Pick<NetworkOffer, 'network' | 'isPreset'>,
): Promise<void> {
  const { approvals, networks, lookout } = context
  if (approvals.waiting.value.some((other) => other.type === 'network' && isSameSite(other.site, site))) {
    throw new ProviderError(errorCodes.alreadyPending, 'The wallet is already asking whether to add a network.')
  }
  let { network } = offer
  const offered = typedUrlsOf(network)
  await approvals.ask({
    question: { type: 'network', site, ...offer },
    signal,
    async check({ nodeUrl: nodes = offered.nodes, bundlerUrl: bundlers = offered.bundlers }) {
      network = await checkDraft(context.networks.all, { ...offer.network, urls: { ...offered, nodes, bundlers } })
    },
  })
  await networks.add(network)
  void lookout.checkAll()
}

function networkOf(
  chainId: number,
  offer: v.InferOutput<typeof description>,
  site: Site,
  held: readonly Network[],
): Network {
  const mayBeLocal = isLocalSite(site)
  const usable = (list: string[]): string[] => list.flatMap((url) => endpointOf(url, { mayBeLocal }) ?? [])
  const [nodeUrl, ...fallbacks] = usable(offer.rpcUrls)
  if (!nodeUrl) throw new ProviderError(errorCodes.invalidParams, 'params.0.rpcUrls must hold an https address.')
  const { chainName, nativeCurrency } = offer
  return {
    chainId,
    name: chainName && !isNameTaken(chainName, chainId, held) ? chainName : `Chain ${chainId}`,
    currency: nativeCurrency?.symbol ?? 'ETH',
    ...knownChains.find((known) => known.chainId === chainId),
    nodeUrl,
    fallbackNodeUrls: fallbacks.slice(0, maxFallbacks),
    // Many providers serve both at one address.
    bundlerUrl: usable(offer.bundlerUrls)[0] ?? nodeUrl,
    explorerUrl: usable(offer.blockExplorerUrls)[0],
  }
}
