import type { Block, Fees, Hex } from '../../sdk/chain/index.ts'
import type { BundleCall, Operation } from '../../sdk/userop/index.ts'
import { bundleCall, findFailure } from './bundleCall.ts'
import { quoteLapsesSoon } from './checkParties.ts'
import type { Context, Version } from './context.ts'
import { leastPreVerificationGas } from './estimate.ts'
import { bundleGas, bundleGasLimit, dataBytes, maxBundleDataBytes, unmeteredGas } from './gas.ts'
import type { Entry } from './openPool.ts'
import { lowestOf, type Market, offersAtLeast, priceOf } from './prices.ts'

/** A transaction that would succeed now. */
export type Plan = { call: BundleCall; gasLimit: bigint; fees: Fees; operations: Hex[] }

export interface Conditions {
  head: Block
  market: Market
  /** What the transaction offers, unless one of its operations offers less. */
  fees: Fees
  /** An operation that offers less than this waits. */
  leastFees: Fees
  balance: bigint
  gasRoom: bigint
  /** Such an operation gets as little company as can pay for a bundle. */
  isSuspect(entry: Entry): boolean
  /** Takes an operation out of the pool. */
  drop(entry: Entry, reason: string): Promise<void>
  /** Takes out one that makes a bundle revert. */
  blame(entry: Entry, reason: string): Promise<void>
}

/** Whether enough of these operations wait, or one has waited long enough. */
export function isDue({ rules }: Context, entries: readonly Entry[]): boolean {
  return (
    entries.length >= rules.bundleSize || entries.some(({ acceptedAt }) => Date.now() - acceptedAt >= rules.maxAgeMs)
  )
}

/** The oldest operations of one EntryPoint that are still valid, and together pay for their transaction. */
export async function planBundle(
  context: Context,
  entries: readonly Entry[],
  conditions: Conditions,
): Promise<Plan | undefined> {
  const ready: Entry[] = []
  for (const entry of firstInLine(entries)) {
    if (quoteLapsesSoon(entry.operation, conditions.head.timestamp)) {
      await conditions.drop(entry, "The paymaster's quote expires within a minute")
    } else if (offersAtLeast(entry.operation, conditions.leastFees)) ready.push(entry)
  }
  for (const version of new Set(ready.map(({ entryPoint }) => entryPoint))) {
    const queue = ready.filter(({ entryPoint }) => entryPoint === version)
    const plan = isDue(context, queue) && (await planFrom(context, version, queue, conditions))
    if (plan) return plan
  }
  return undefined
}

async function planFrom(
  context: Context,
  version: Version,
  entries: Entry[],
  conditions: Conditions,
): Promise<Plan | undefined> {
  const queue = new Set(entries)
  let size = context.rules.bundleSize
  while (queue.size > 0) {
    const batch = fill(queue, size, conditions)
    const operations = batch.map(({ operation }) => operation)
    if (batch.length === 0) return undefined

    const call = await bundleCall(context, version, operations)
    const failure = await findFailure(context, call, bundleGasLimit(operations))
    if (failure) {
      const culprit = batch[failure.index ?? (batch.length === 1 ? 0 : -1)]
      // Where none is blamed, halving gets the others out first, and leaves the culprit alone in the end.
      size = culprit ? context.rules.bundleSize : Math.ceil(batch.length / 2)
      if (!culprit) continue
      await conditions.blame(culprit, failure.reason)
      queue.delete(culprit)
      continue
    }

    if (batch.length > context.rules.sharedBy && batch.some(conditions.isSuspect)) {
      size = context.rules.sharedBy
      continue
    }

    const dataFee = await context.dataFee(call)
    const fees = lowestOf([conditions.fees, ...operations])
    if (paysFor(operations, dataFee.wei, fees, conditions.market)) {
      const gasLimit = bundleGasLimit(operations) + 2n * dataFee.gas
      return { call, gasLimit, fees, operations: batch.map(({ hash }) => hash) }
    }
    // Those that fall shortest wait for cheaper data, or for more company. A long queue sheds them all at once.
    const ranked = await byShortfall(context, batch, conditions.market)
    const isLong = queue.size > batch.length
    for (const [place, { entry, shortfall }] of ranked.entries()) {
      if (place === 0 || (isLong && shortfall > 0n)) queue.delete(entry)
    }
  }
  return undefined
}

/** What each pays less than it would be asked for now, in wei, the most first. */
async function byShortfall(
  context: Context,
  batch: readonly Entry[],
  market: Market,
): Promise<{ entry: Entry; shortfall: bigint }[]> {
  const rated = await Promise.all(
    batch.map(async (entry) => {
      const { entryPoint, operation } = entry
      const { execution, data } = await leastPreVerificationGas(context, entryPoint, operation, market)
      return { entry, shortfall: (execution + data - operation.preVerificationGas) * priceOf(operation, market) }
    }),
  )
  return rated.sort((a, b) => Number(b.shortfall - a.shortfall))
}

/** Leaves out each operation that must wait for an earlier nonce. */
function firstInLine(entries: readonly Entry[]): Entry[] {
  const firsts = new Map<string, Entry>()
  for (const entry of entries) {
    const { sender, nonce } = entry.operation
    const line = `${entry.entryPoint} ${sender} ${nonce >> 64n}`
    if (nonce <= (firsts.get(line)?.operation.nonce ?? nonce)) firsts.set(line, entry)
  }
  return [...firsts.values()]
}

/** One operation for each sender, as ERC-4337 advises, within the limits of a transaction and of the key's funds. */
function fill(queue: Iterable<Entry>, size: number, { balance, fees, gasRoom }: Conditions): Entry[] {
  const batch: Entry[] = []
  for (const entry of queue) {
    if (batch.length === size) break
    if (batch.some(({ operation }) => operation.sender === entry.operation.sender)) continue
    const operations = [...batch, entry].map(({ operation }) => operation)
    const gasLimit = bundleGasLimit(operations)
    const bytes = operations.reduce((sum, operation) => sum + dataBytes(operation), 0)
    if (gasLimit <= gasRoom && bytes <= maxBundleDataBytes && gasLimit * fees.maxFeePerGas <= balance) {
      batch.push(entry)
    }
  }
  return batch
}

/** Metered gas pays for itself, as no operation's price is below the transaction's. */
function paysFor(operations: readonly Operation[], dataFee: bigint, fees: Fees, market: Market): boolean {
  const spare = operations.reduce((sum, operation) => sum + spareGas(operation), 0n)
  const earned = operations.reduce((sum, operation) => sum + spareGas(operation) * priceOf(operation, market), 0n)
  // The first holds at any base fee, and the second at today's.
  return spare >= bundleGas && earned >= bundleGas * priceOf(fees, market) + dataFee
}

function spareGas(operation: Operation): bigint {
  return operation.preVerificationGas - unmeteredGas(operation)
}
