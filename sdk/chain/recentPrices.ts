import * as v from 'valibot'
import { priceWindow, shareOfBlocks } from './blockPrices.ts'
import type { Fees } from './fees.ts'
import type { NodeClient } from './node.ts'
import { toQuantity } from './primitives.ts'
import { RpcError } from './rpcErrors.ts'
import * as wire from './wire.ts'

/** One past block. `least` is its lowest effective gas price, or its base fee if it had no transactions. */
export interface PastPrice {
  baseFee: bigint
  least: bigint
}

/** For a node that refuses a long range, where most would shorten it. */
const shortWindow = 20
const methodNotFound = -32601

const feeHistory = v.object({
  baseFeePerGas: v.nullish(v.array(wire.quantity), []),
  reward: v.nullish(v.array(v.array(wire.quantity)), []),
})

/**
 * The latest blocks' prices, oldest first, without fetching the blocks: the reward at percentile 0 is a block's
 * lowest tip. There are fewer than `priceWindow` if the chain is young or the node keeps fewer.
 */
export async function readRecentPrices(node: NodeClient): Promise<PastPrice[]> {
  const ask = (blocks: number): Promise<v.InferOutput<typeof feeHistory>> =>
    node.rpc('eth_feeHistory', [toQuantity(BigInt(blocks)), 'latest', [0]], feeHistory, { retry: false })
  const { baseFeePerGas, reward } = await ask(priceWindow).catch((error) => {
    if (!(error instanceof RpcError) || error.code === methodNotFound) throw error
    return ask(shortWindow)
  })
  return reward.slice(0, priceWindow).flatMap(([tip = 0n], place) => {
    const baseFee = baseFeePerGas[place]
    return baseFee === undefined ? [] : [{ baseFee, least: baseFee + tip }]
  })
}

/**
 * The percentage of `blocks` that `fees` would have got into. In each, they pay the tip over that block's base fee,
 * up to the greatest price.
 * @throws {RangeError} If there are none.
 */
export function shareForFees(blocks: readonly PastPrice[], { maxFeePerGas, maxPriorityFeePerGas }: Fees): number {
  // Where the tip falls short, no greatest price is enough.
  const prices = blocks.map(({ baseFee, least }) =>
    least <= baseFee + maxPriorityFeePerGas ? least : maxFeePerGas + 1n,
  )
  return shareOfBlocks(prices, maxFeePerGas)
}
