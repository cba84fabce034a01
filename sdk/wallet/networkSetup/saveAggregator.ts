import { blsGatewayAddress, hasBlsPrecompiles } from '../../keys/index.ts'
import { entryPoints } from '../../userop/index.ts'
import type { Context } from '../context.ts'
import { hostOf, versionsServed } from './checkEndpoints.ts'
import { parseUrl } from './endpoints.ts'

/** `default` is the configuration's. */
export type AggregatorChoice = { url: string } | 'none' | 'default'

/** Only a new URL is checked, so an aggregator that is down can be removed. */
export async function setAggregator(context: Context, chainId: number, choice: AggregatorChoice): Promise<void> {
  const { networks } = context
  networks.get(chainId)
  const checked = typeof choice === 'string' ? choice : { url: await checkAggregator(context, chainId, choice.url) }
  await networks.setAggregator(chainId, checked)
}

/** No account's address is sent. Resolves with the URL as it is to be stored. */
async function checkAggregator({ networks }: Context, chainId: number, typed: string): Promise<string> {
  if (!typed.trim()) throw new Error("Enter the aggregator's address.")
  const url = parseUrl(typed, 'aggregator')
  const { name, bundlerUrl, fallbackBundlerUrls = [] } = networks.get(chainId)
  // A bundler answers the same methods, and would pass the checks below.
  if ([bundlerUrl, ...fallbackBundlerUrls].some((other) => new URL(other).href === url)) {
    throw new Error("That is the bundler's address. An aggregator is a service of its own.")
  }

  const node = networks.node(chainId)
  if (!(await hasBlsPrecompiles(node)))
    throw new Error(`${name} cannot check BLS signatures, so nothing can be shared.`)
  if ((await node.getCode(blsGatewayAddress)) === '0x') {
    throw new Error(`Sparekey's BLS gateway is not on ${name} yet. Go back, and check Sparekey's contracts first.`)
  }
  const { version } = await networks.route(chainId)
  if (version === '0.6') throw new Error(`${name} uses EntryPoint v0.6, where every operation goes alone.`)
  if (!(await versionsServed('aggregator', url, chainId)).includes(version)) {
    throw new Error(
      `The aggregator at ${hostOf(url)} does not serve ${entryPoints[version]}, the EntryPoint v${version} that ${name} uses.`,
    )
  }
  return url
}
