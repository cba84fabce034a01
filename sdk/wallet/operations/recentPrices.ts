import type { NodeClient } from '../../chain/index.ts'
import { type PastPrice, readRecentPrices } from '../../chain/recentPrices.ts'
import type { Context } from '../context.ts'

const keptMs = 30_000
/** By the network's node client, which lasts as long as its settings. */
const kept = new WeakMap<NodeClient, { askedAt: number; prices: Promise<PastPrice[]> }>()

/** Empty if the node does not say. That is remembered too, so such a node is not asked at every quote. */
export function recentPrices({ networks }: Context, chainId: number): Promise<PastPrice[]> {
  const node = networks.node(chainId)
  const last = kept.get(node)
  if (last && Math.abs(Date.now() - last.askedAt) < keptMs) return last.prices
  const prices = readRecentPrices(node).catch(() => [])
  kept.set(node, { askedAt: Date.now(), prices })
  return prices
}
