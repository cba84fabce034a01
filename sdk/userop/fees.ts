import { higher } from '../chain/extremes.ts'
import { applyStrategy, type NodePrices, readNodePrices } from '../chain/fees.ts'
import type { FeeStrategy, Fees } from '../chain/index.ts'
import type { Route } from './route.ts'

/** All that prices follow from, so that every strategy can be shown without asking again. */
export interface FeeMarket extends NodePrices {
  /** The least that the bundler takes, if it says. */
  floor?: Fees
  /** An aggregator's prices, which every named strategy takes as they are. */
  shared?: Fees
}

export async function readFeeMarket(route: Pick<Route, 'node' | 'bundler' | 'isShared'>): Promise<FeeMarket> {
  const { node, bundler, isShared } = route
  const [prices, floor] = await Promise.all([readNodePrices(node), bundler.getFees()])
  return floor ? { ...prices, floor, ...(isShared && { shared: floor }) } : prices
}

/**
 * A strategy's prices, raised to the bundler's floor. Custom prices are left as they are.
 * @throws {RangeError} If there is no such strategy, or no EntryPoint would take the custom prices.
 */
export function feesFor(market: FeeMarket, strategy: FeeStrategy = 'standard'): Fees {
  if (typeof strategy !== 'string') return checkCustom(strategy)

  const offer = applyStrategy(market, strategy)
  if (market.shared) return checkCustom(market.shared)
  const { floor = offer } = market
  const maxPriorityFeePerGas = higher(offer.maxPriorityFeePerGas, floor.maxPriorityFeePerGas)
  if (strategy === 'legacy' || market.baseFeePerGas === undefined) {
    const price = higher(maxPriorityFeePerGas, floor.maxFeePerGas)
    return { maxFeePerGas: price, maxPriorityFeePerGas: price }
  }
  // A raised priority fee must not eat the room that was left for the base fee.
  const roomForBaseFee = offer.maxFeePerGas - offer.maxPriorityFeePerGas
  return { maxFeePerGas: higher(roomForBaseFee + maxPriorityFeePerGas, floor.maxFeePerGas), maxPriorityFeePerGas }
}

function checkCustom({ maxFeePerGas, maxPriorityFeePerGas }: Fees): Fees {
  const fees = { maxFeePerGas, maxPriorityFeePerGas }
  for (const [name, price] of Object.entries(fees)) {
    if (typeof price !== 'bigint' || price < 0n || price >= 2n ** 120n) {
      throw new RangeError(`${name} must be a bigint of wei, from 0 and below 2^120.`)
    }
  }
  if (maxPriorityFeePerGas > maxFeePerGas) throw new RangeError('maxPriorityFeePerGas cannot be above maxFeePerGas.')
  return fees
}
