// An operation's fee goes to whoever bundles it, and that may be its sender. What it pays above its real cost is then
// the sender's profit, so where the operator may end up paying, the tip and `preVerificationGas` are bounded.
import { formatAmount } from '../../../sdk/chain/index.ts'
import type { Operation } from '../../../sdk/userop/index.ts'
import { Refusal } from './Refusal.ts'

const marketMultiple = 10n
/** Clients fall back on a tip of a gwei or two, also where gas is nearly free. */
const usualTip = 2_000_000_000n
/** A transaction's own cost, the EntryPoint's, and the longest of usual signatures, with room to spare. */
const fixedGas = 200_000n
/** The most that EIP-7623 asks. */
const gasPerByte = 40n

/** @throws {Refusal} */
export function checkTip({ maxFeePerGas, maxPriorityFeePerGas }: Operation, marketPrice: bigint): void {
  const tip = maxPriorityFeePerGas < maxFeePerGas ? maxPriorityFeePerGas : maxFeePerGas
  const ceiling = marketPrice * marketMultiple + usualTip
  if (tip <= ceiling) return
  const [asked, most] = [tip, ceiling].map((wei) => formatAmount(wei, 9))
  throw new Refusal('policy', `The tip of ${asked} gwei is far above the market. The most is ${most} gwei now.`)
}

/**
 * @param estimate Asks the bundler, if there is one. A rollup's fee for data is in this figure, and only it knows that.
 * @throws {Refusal}
 */
export async function checkPreVerificationGas(
  { preVerificationGas: asked, callData, factoryData = '0x' }: Operation,
  estimate?: () => Promise<bigint>,
): Promise<void> {
  let most = fixedGas + gasPerByte * BigInt((callData.length + factoryData.length - 4) / 2)
  if (asked > most && estimate) {
    const doubled = 2n * (await estimate())
    if (doubled > most) most = doubled
  }
  if (asked > most) throw new Refusal('policy', `preVerificationGas is ${asked}, and this operation may have ${most}.`)
}
