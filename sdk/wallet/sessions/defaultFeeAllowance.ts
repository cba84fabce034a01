import { estimateFees } from '../../chain/fees.ts'
import { type NodeClient, roundAmount } from '../../chain/index.ts'

/** The greatest prefunds of some fifty operations. */
const gas = 20_000_000n
/** On a rollup, where an operation also pays for its data, the price of gas alone would give too little. */
const least = 10n ** 14n
/** The wallet proposes no more, and the review flags a site that asks for more. */
export const largestUsualFeeAllowance = 10n ** 16n

/** For a request that names none. A key can burn all of it, so it follows the network's prices. */
export async function defaultFeeAllowance(node: NodeClient): Promise<bigint> {
  const wei = roundAmount(gas * (await estimateFees(node)).maxFeePerGas, 1, 'up')
  return wei < least ? least : wei > largestUsualFeeAllowance ? largestUsualFeeAllowance : wei
}
