import type { Address } from '../../../sdk/chain/index.ts'
import type { Queries } from '../database/index.ts'
import { addToCounters, Tally, tallyOperations } from './counters.ts'
import { openHolds, releaseHolds } from './holds.ts'
import { dayOf } from './periods.ts'
import type { Landing } from './readLandings.ts'
import { lower, type OperationRow, type QuoteRow, slotOf, toJson } from './rows.ts'

/** Puts what operations really cost in place of their slots' holds. Gives those that were not recorded before. */
export async function recordLandings(transaction: Queries, landings: readonly Landing[]): Promise<OperationRow[]> {
  if (landings.length === 0) return []
  const found = await transaction.query<QuoteRow>('select * from quotes where hash = any($1)', [
    landings.map(({ hash }) => hash),
  ])
  const quotes = new Map(found.map((quote) => [quote.hash, quote]))
  const operations = await transaction.query<OperationRow>(
    `insert into operations select * from json_populate_recordset(null::operations, $1)
     on conflict do nothing returning *`,
    [toJson(landings.map((landing) => operationFor(landing, quotes.get(landing.hash))))],
  )
  await count(transaction, operations, 1)
  for (const block of new Set(operations.map(({ block_number }) => block_number))) {
    const slots = operations.filter(({ block_number }) => block_number === block).map(slotOf)
    await releaseHolds(transaction, await openHolds(transaction, slots), block)
  }
  return operations
}

export async function undoLandings(transaction: Queries, fromBlock: bigint): Promise<void> {
  const undone = await transaction.query<OperationRow>('delete from operations where block_number >= $1 returning *', [
    fromBlock,
  ])
  if (undone.length === 0) return
  await count(transaction, undone, -1)
  await transaction.query('delete from daily_usage where count = 0')
}

/** Gives the number of operations forgiven. */
export async function forgiveDebts(transaction: Queries, sender: Address): Promise<number> {
  const forgiven = await transaction.query<OperationRow>(
    "update operations set debt = 'forgiven' where debt = 'owed' and sender = $1 returning *",
    [lower(sender)],
  )
  // On the quote too, so that a reorg which moves the operation does not bring its debt back.
  await transaction.query('update quotes set forgiven = true where hash = any($1)', [forgiven.map(({ hash }) => hash)])
  const before = tallyOperations(forgiven.map((operation) => ({ ...operation, debt: 'owed' })))
  await addToCounters(transaction, tallyOperations(forgiven).merge(before, -1))
  return forgiven.length
}

function operationFor({ charged, ...landing }: Landing, quote?: QuoteRow): OperationRow {
  const unpaid = quote?.way === 'postpaid' && !charged
  // Without the event, postOp failed: nothing was refunded from a prepayment.
  const kept = quote?.way === 'prepaid' ? quote.most_charge : null
  return {
    ...landing,
    project_id: quote?.project_id ?? null,
    policy_id: quote?.policy_id ?? null,
    way: quote?.way ?? null,
    day: quote?.day ?? dayOf(Number(landing.block_time) * 1000),
    token: charged?.token ?? quote?.token ?? null,
    charge: charged?.amount ?? kept ?? 0n,
    debt: unpaid ? (quote.forgiven ? 'forgiven' : 'owed') : null,
  }
}

async function count(transaction: Queries, operations: readonly OperationRow[], sign: 1 | -1): Promise<void> {
  await addToCounters(transaction, new Tally().merge(tallyOperations(operations), sign))
  await transaction.query(
    `insert into daily_usage as used
     select day, coalesce(project_id, ''), coalesce(way, ''), coalesce(token, ''),
       $2::integer * count(*), $2 * sum(wei), $2 * sum(charge)
     from json_populate_recordset(null::operations, $1) group by 1, 2, 3, 4
     on conflict (day, project_id, way, token) do update
     set count = used.count + excluded.count, wei = used.wei + excluded.wei, charge = used.charge + excluded.charge`,
    [toJson(operations), sign],
  )
}
