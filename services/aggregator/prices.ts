import { higher, lower } from '../../sdk/chain/extremes.ts'
import { readNodePrices } from '../../sdk/chain/fees.ts'
import type { Fees, NodeClient } from '../../sdk/chain/index.ts'

export interface Market {
  /** Missing on a chain without EIP-1559. */
  baseFee?: bigint
  tip: bigint
}

export async function readMarket(node: NodeClient): Promise<Market> {
  const { baseFeePerGas: baseFee, gasPrice } = await readNodePrices(node)
  return { baseFee, tip: higher(gasPrice - (baseFee ?? 0n), 0n) }
}

/** What a transaction offers. It outbids `stuck` by an eighth, as nodes ask for a tenth. */
export function transactionFees({ baseFee = 0n, tip }: Market, stuck?: Fees): Fees {
  const outbid = (price?: bigint): bigint => (price ? price + price / 8n + 1n : 0n)
  const maxPriorityFeePerGas = higher(tip, outbid(stuck?.maxPriorityFeePerGas))
  const maxFeePerGas = higher(baseFee + baseFee / 4n + maxPriorityFeePerGas, outbid(stuck?.maxFeePerGas))
  return { maxFeePerGas, maxPriorityFeePerGas }
}

/** How far a transaction gives way, so that a small rise of the market does not strand what was accepted. */
export function leastFees({ baseFee, tip }: Market, stuck?: Fees): Fees {
  if (baseFee === undefined) return transactionFees({ tip }, stuck)
  return transactionFees({ baseFee: baseFee - baseFee / 10n, tip: tip - tip / 4n }, stuck)
}

/** The highest fees that none of these is below. */
export function lowestOf(offers: readonly Fees[]): Fees {
  const maxFeePerGas = offers.map((offer) => offer.maxFeePerGas).reduce(lower)
  const maxPriorityFeePerGas = offers.map((offer) => offer.maxPriorityFeePerGas).reduce(lower, maxFeePerGas)
  return { maxFeePerGas, maxPriorityFeePerGas }
}

/**
 * What operations are asked to offer: enough for their transaction to be replaced three times.
 * @param stuck Nothing leaves before it is outbid. Far above the market, though, its price is not what holds it up.
 */
export function quotedFees(market: Market, stuck?: Fees): Fees {
  const withTip = (tip: bigint, least = 0n): Fees => ({
    maxFeePerGas: steady(higher(2n * (market.baseFee ?? 0n) + steady(tip), least)),
    maxPriorityFeePerGas: steady(tip),
  })
  const usual = withTip((market.tip * 145n) / 100n)
  const needed = transactionFees(market, stuck)
  if (needed.maxFeePerGas > 4n * usual.maxFeePerGas) return usual
  return withTip(higher(usual.maxPriorityFeePerGas, needed.maxPriorityFeePerGas), needed.maxFeePerGas)
}

/** If so, the operation pays at least the transaction's price for each unit of gas, whatever the base fee becomes. */
export function offersAtLeast(offer: Fees, least: Fees): boolean {
  return offer.maxFeePerGas >= least.maxFeePerGas && offer.maxPriorityFeePerGas >= least.maxPriorityFeePerGas
}

/** What a unit of gas costs now under these fees. It is never zero, so that it can divide. */
export function priceOf({ maxFeePerGas, maxPriorityFeePerGas }: Fees, { baseFee = 0n }: Market): bigint {
  return higher(lower(baseFee + maxPriorityFeePerGas, maxFeePerGas), 1n)
}

/** Rounds up to 1, 1.5, 2, 3, 5 or 7 times a power of ten, so that operations signed at different times agree. */
export function steady(value: bigint): bigint {
  if (value < 10n) return value
  const unit = 10n ** BigInt(`${value}`.length - 2)
  return ([10n, 15n, 20n, 30n, 50n, 70n].find((step) => step * unit >= value) ?? 100n) * unit
}
