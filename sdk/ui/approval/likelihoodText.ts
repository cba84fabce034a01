import { type Fees, formatAmount, roundAmount } from '../../chain/index.ts'
import { type PastPrice, shareForFees } from '../../chain/recentPrices.ts'

export interface Note {
  text: string
  isWarning?: boolean
}

/** In percent of blocks. */
const rareBelow = 25

/** Rounded down, so that 100% means every block. */
export function percentText(blocks: readonly PastPrice[], fees: Fees): string {
  const share = shareForFees(blocks, fees)
  return share > 0 && share < 1 ? 'under 1%' : `${Math.floor(share)}%`
}

/** @param blocks Undefined until the node has answered. */
export function blocksNote(blocks: readonly PastPrice[] | undefined, fees: Fees | undefined): Note {
  if (blocks?.length === 0) return { text: 'The node did not say what recent blocks took.' }
  if (!blocks || !fees) return { text: '' }
  const share = `${percentText(blocks, fees)} of the last ${blocks.length === 1 ? 'block' : `${blocks.length} blocks`}`
  return shareForFees(blocks, fees) < rareBelow
    ? { text: `Would rarely get in: ${share}.`, isWarning: true }
    : { text: `Enough for ${share}.` }
}

/** What past blocks took says nothing of what the bundler takes now. */
export function bundlerNote(fees: Fees | undefined, least: Fees | undefined): Note | undefined {
  const wants = (name: string, price: bigint): Note => ({
    text: `The bundler may want ${name} of ${formatAmount(roundAmount(price, 3, 'up'), 9)} gwei.`,
    isWarning: true,
  })
  if (fees && least) {
    if (fees.maxFeePerGas < least.maxFeePerGas) return wants('a price', least.maxFeePerGas)
    if (fees.maxPriorityFeePerGas < least.maxPriorityFeePerGas) return wants('a tip', least.maxPriorityFeePerGas)
  }
  return undefined
}
