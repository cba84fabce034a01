import type { Queries } from '../database/index.ts'
import { addToCounters, tallyHolds } from './counters.ts'
import type { HoldRow } from './rows.ts'

export function openHolds(queries: Queries, slots: readonly string[]): Promise<HoldRow[]> {
  return queries.query('select * from holds where slot = any($1) and released_in is null', [slots])
}

/** Closes open holds, as of `block`. */
export async function releaseHolds(transaction: Queries, holds: readonly HoldRow[], block: bigint): Promise<void> {
  await recounting(transaction, holds, block)
}

/** Opens again the holds that were released in `fromBlock` or later. */
export async function restoreHolds(transaction: Queries, fromBlock: bigint): Promise<void> {
  const holds = await transaction.query<HoldRow>('select * from holds where released_in >= $1', [fromBlock])
  await recounting(transaction, holds, null)
}

/** A slot's other holds decide how much a change to one moves the counters, so its whole slot is counted again. */
async function recounting(transaction: Queries, holds: readonly HoldRow[], releasedIn: bigint | null): Promise<void> {
  if (holds.length === 0) return
  const slots = holds.map(({ slot }) => slot)
  const before = await openHolds(transaction, slots)
  await transaction.query('update holds set released_in = $2 where id = any($1)', [
    holds.map(({ id }) => id),
    releasedIn,
  ])
  const after = await openHolds(transaction, slots)
  await addToCounters(transaction, tallyHolds(after).merge(tallyHolds(before), -1))
}
