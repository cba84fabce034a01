import type { Queries } from '../database/index.ts'
import { addToCounters, tallyHolds } from './counters.ts'
import { type HoldRow, toJson } from './rows.ts'

export function openHolds(queries: Queries, slots: readonly string[]): Promise<HoldRow[]> {
  return queries.query('select * from holds where slot = any($1)', [slots])
}

/** Ends open holds, as of `block`. */
export async function releaseHolds(transaction: Queries, holds: readonly HoldRow[], block: bigint): Promise<void> {
  await recounting(transaction, holds, () =>
    transaction.query(
      `with released as (delete from holds where id = any($1) returning *)
       insert into released_holds select *, $2 from released`,
      [holds.map(({ id }) => id), block],
    ),
  )
}

/** Opens again the holds that were released in `fromBlock` or later. */
export async function restoreHolds(transaction: Queries, fromBlock: bigint): Promise<void> {
  const holds = await transaction.query<HoldRow>('delete from released_holds where block_number >= $1 returning *', [
    fromBlock,
  ])
  await recounting(transaction, holds, () =>
    transaction.query('insert into holds select * from json_populate_recordset(null::holds, $1)', [toJson(holds)]),
  )
}

/** A slot's other holds decide how much a change to one moves the counters, so its whole slot is counted again. */
async function recounting(
  transaction: Queries,
  holds: readonly HoldRow[],
  change: () => Promise<unknown>,
): Promise<void> {
  if (holds.length === 0) return
  const slots = holds.map(({ slot }) => slot)
  const before = await openHolds(transaction, slots)
  await change()
  const after = await openHolds(transaction, slots)
  await addToCounters(transaction, tallyHolds(after).merge(tallyHolds(before), -1))
}
