import { formatAmount, percentileOf, shareOfBlocks } from '../../sdk/chain/index.ts'
import type { Prices } from './followPrices.ts'

const percents = Array.from({ length: 100 }, (_, index) => index + 1).filter((n) => n < 5 || n > 95 || n % 5 === 0)

/** The form that existing clients read. `price` is in wei. */
export function priceAnswer({ samples, stale }: Prices, price?: bigint): Record<string, string | number | boolean> {
  const prices = samples.map((sample) => sample.price)
  return {
    number_of_blocks: samples.length,
    latest_block_number: Number(samples.at(-1)?.number),
    ...Object.fromEntries(
      percents.map((n) => [`percentile_${n}`, `${formatAmount(percentileOf(prices, n), 9)} nanoeth`]),
    ),
    ...(price !== undefined && { percent_of_blocks: shareOfBlocks(prices, price) }),
    ...(stale && { stale }),
  }
}

/** Amounts are decimal strings of wei. */
export type ChartBlock = {
  number: number
  timestamp: number
  gasUsed: string
  price: string
  baseFee?: string
  medianPrice?: string
  fees?: string
}
export type ChartAnswer = { chainId: string; stale: boolean; blocks: ChartBlock[] }

export function chartAnswer(chainId: bigint, { samples, stale }: Prices, fees: (bigint | undefined)[]): ChartAnswer {
  const blocks = samples.map((sample, index) => ({
    number: Number(sample.number),
    timestamp: Number(sample.timestamp),
    gasUsed: `${sample.gasUsed}`,
    price: `${sample.price}`,
    baseFee: sample.baseFeePerGas?.toString(),
    medianPrice: sample.medianPrice?.toString(),
    fees: fees[index]?.toString(),
  }))
  return { chainId: `${chainId}`, stale, blocks }
}
