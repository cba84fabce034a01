import type { FeeStrategy, Fees } from '../../chain/index.ts'
import { type FeeMarket, feesFor } from '../../userop/index.ts'
import type { ActivityEntry } from '../storage/activity.ts'
import { isWithAggregator } from './entries.ts'

/** The prices that each named strategy would sign, and the `least` that the bundler is expected to take now. */
export type Speeds = Record<Exclude<FeeStrategy, Fees> | 'least', Fees>

export function pricesFor(market: FeeMarket, strategy: FeeStrategy | undefined, continues?: ActivityEntry): Fees {
  const offer = feesFor(market, strategy)
  return typeof strategy === 'object' ? offer : outbidding(offer, continues)
}

/** @param isSlow Whether signatures must be gathered. Prices move meanwhile, and only the price of the day is paid. */
export function speedsFor(
  market: FeeMarket,
  continues: ActivityEntry | undefined,
  { isSlow }: { isSlow: boolean },
): Speeds {
  function signed(strategy: FeeStrategy): Fees {
    const prices = pricesFor(market, strategy, continues)
    return isSlow ? { ...prices, maxFeePerGas: prices.maxFeePerGas * 2n } : prices
  }
  const { baseFeePerGas = 0n, floor = { maxFeePerGas: 0n, maxPriorityFeePerGas: 0n } } = market
  const least = floor.maxFeePerGas < baseFeePerGas ? { ...floor, maxFeePerGas: baseFeePerGas } : floor
  return {
    economy: signed('economy'),
    standard: signed('standard'),
    fast: signed('fast'),
    legacy: signed('legacy'),
    least: outbidding(least, continues),
  }
}

/** A bundler takes a replacement only if both prices are at least a tenth higher. */
function outbidding(offer: Fees, continues?: ActivityEntry): Fees {
  const prices = { ...offer }
  for (const { operation } of continues?.attempts.filter((attempt) => !attempt.refused && !isWithAggregator(attempt)) ??
    []) {
    for (const field of ['maxFeePerGas', 'maxPriorityFeePerGas'] as const) {
      const least = (operation[field] * 9n) / 8n + 1n
      if (prices[field] < least) prices[field] = least
    }
  }
  return prices
}
