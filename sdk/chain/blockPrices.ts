import * as v from 'valibot'
import type { NodeClient } from './node.ts'
import { toQuantity } from './primitives.ts'
import * as wire from './wire.ts'

/** How many of the latest blocks a price is judged against. */
export const priceWindow = 200

const optionalQuantity = v.nullish(wire.quantity)

const pricedTransaction = v.object({
  type: optionalQuantity,
  from: v.nullish(v.string()),
  gasPrice: optionalQuantity,
  maxFeePerGas: optionalQuantity,
  maxPriorityFeePerGas: optionalQuantity,
})
type PricedTransaction = v.InferOutput<typeof pricedTransaction>

const pricedBlock = v.object({
  number: wire.quantity,
  hash: wire.hash,
  parentHash: wire.hash,
  timestamp: wire.quantity,
  gasUsed: wire.quantity,
  miner: v.nullish(v.string()),
  baseFeePerGas: optionalQuantity,
  transactions: v.array(pricedTransaction),
})
/** A block with what each of its transactions offered for gas. */
export type PricedBlock = v.InferOutput<typeof pricedBlock>
type Offers = Pick<PricedBlock, 'baseFeePerGas' | 'miner' | 'transactions'>

/** Arbitrum's types for messages from its parent chain and for its own bookkeeping, and the OP Stack's deposit. */
const systemTypes = new Set([0x64n, 0x65n, 0x66n, 0x68n, 0x69n, 0x6an, 0x7en])

export function getPricedBlock(node: NodeClient, number: bigint): Promise<PricedBlock> {
  return node.rpc('eth_getBlockByNumber', [toQuantity(number), true], pricedBlock)
}

/** The effective gas prices in a block, lowest first, without the transactions that did not bid for their place. */
export function pricesPaid({ baseFeePerGas, miner, transactions }: Offers): bigint[] {
  const baseFee = baseFeePerGas ?? 0n
  const prices = transactions.flatMap((transaction) => {
    const price = effectivePrice(transaction, baseFee)
    const isSystem = systemTypes.has(transaction.type ?? 0n) || price < baseFee
    // Where there is no base fee, a free transaction may be anyone's. The producer's own says nothing about that.
    const isProducers = price === 0n && miner && transaction.from?.toLowerCase() === miner.toLowerCase()
    return isSystem || isProducers ? [] : [price]
  })
  return ascending(prices)
}

/** The least that got into a block: its lowest effective gas price, or else its base fee, or else 0. */
export function priceOfBlock(block: Offers): bigint {
  return pricesPaid(block)[0] ?? block.baseFeePerGas ?? 0n
}

/**
 * The lowest of `prices` that is at least `percent` percent of them (nearest rank).
 * @throws {RangeError} If there are none, or `percent` is not above 0 and at most 100.
 */
export function percentileOf(prices: readonly bigint[], percent: number): bigint {
  if (!(percent > 0 && percent <= 100)) throw new RangeError(`A percentile is above 0 and up to 100; got ${percent}.`)
  assertSome(prices)
  // Multiplied first: 7 / 100 * 200 is a little over 14 in floating point.
  return ascending(prices)[Math.ceil((prices.length * percent) / 100) - 1] as bigint
}

/**
 * The percentage of blocks, from 0 to 100, whose price was no more than `price`.
 * @throws {RangeError} If there are none.
 */
export function shareOfBlocks(prices: readonly bigint[], price: bigint): number {
  assertSome(prices)
  return (prices.filter((least) => least <= price).length * 100) / prices.length
}

function effectivePrice({ gasPrice, maxFeePerGas, maxPriorityFeePerGas }: PricedTransaction, baseFee: bigint): bigint {
  // Nodes disagree on whether `gasPrice` of an EIP-1559 transaction is its cap or what it paid.
  if (maxFeePerGas == null || maxPriorityFeePerGas == null) return gasPrice ?? 0n
  const offered = baseFee + maxPriorityFeePerGas
  return offered < maxFeePerGas ? offered : maxFeePerGas
}

function assertSome(prices: readonly bigint[]): void {
  if (prices.length === 0) throw new RangeError('There are no prices to compare.')
}

function ascending(prices: readonly bigint[]): bigint[] {
  return [...prices].sort((a, b) => Number(a - b))
}
