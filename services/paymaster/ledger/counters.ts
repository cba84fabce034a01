import type { EntryPointVersion } from '../../../sdk/userop/index.ts'
import type { Queries } from '../database/index.ts'
import { type Limit, periods } from './budget.ts'
import { periodOf } from './periods.ts'
import { type Attribution, type HoldRow, type OperationRow, toJson } from './rows.ts'

export type Amount = { count: number; wei: bigint }

export const counterKey = {
  limit: ({ per, period }: Limit, { project_id, sender, day }: Omit<Attribution, 'policy_id' | 'way'>): string =>
    `free ${project_id} ${per === 'address' ? sender : 'all'} ${periodOf(period, day)}`,
  policy: ({ policy_id, day }: Attribution): string => `policy ${policy_id} ${day}`,
  credit: (projectId: string): string => `credit ${projectId}`,
  held: (version: EntryPointVersion): string => `held ${version}`,
}

/** Amounts by counter. */
export class Tally {
  readonly #amounts = new Map<string, Amount>()

  get(key: string): Amount {
    return this.#amounts.get(key) ?? { count: 0, wei: 0n }
  }

  add(key: string, { count, wei }: Amount, sign: 1 | -1 = 1): void {
    const before = this.get(key)
    this.#amounts.set(key, { count: before.count + sign * count, wei: before.wei + BigInt(sign) * wei })
  }

  merge(other: Tally, sign: 1 | -1 = 1): this {
    for (const [key, amount] of other.#amounts) this.add(key, amount, sign)
    return this
  }

  rows(): (Amount & { key: string })[] {
    return [...this.#amounts].flatMap(([key, amount]) => (amount.count || amount.wei ? { key, ...amount } : []))
  }
}

/** All are kept whatever the policy says today, so that a new limit knows what was already spent. */
function spendingKeys(attribution: Attribution): string[] {
  const keys = [counterKey.policy(attribution)]
  for (const period of attribution.way === 'sponsored' ? periods : []) {
    for (const per of ['address', 'project'] as const) keys.push(counterKey.limit({ per, period }, attribution))
  }
  return keys
}

export function keysOfHold(hold: HoldRow): string[] {
  const credit = hold.way === 'postpaid' ? [counterKey.credit(hold.project_id)] : []
  return [...spendingKeys(hold), ...credit, counterKey.held(hold.version)]
}

/** In each counter, the holds of one slot count once, with their greatest amount. */
export function tallyHolds(holds: readonly HoldRow[]): Tally {
  const greatest = new Map<string, { key: string; wei: bigint }>()
  for (const hold of holds) {
    for (const key of keysOfHold(hold)) {
      const id = `${hold.slot} ${key}`
      if (hold.wei > (greatest.get(id)?.wei ?? -1n)) greatest.set(id, { key, wei: hold.wei })
    }
  }
  const tally = new Tally()
  for (const { key, wei } of greatest.values()) tally.add(key, { count: 1, wei })
  return tally
}

export function tallyOperations(operations: readonly OperationRow[]): Tally {
  const tally = new Tally()
  for (const operation of operations) {
    if (operation.project_id === null) continue
    const keys = spendingKeys(operation as Attribution)
    if (operation.debt === 'owed') keys.push(counterKey.credit(operation.project_id))
    for (const key of keys) tally.add(key, { count: 1, wei: operation.wei })
  }
  return tally
}

export async function readCounters(queries: Queries, keys: readonly string[]): Promise<Tally> {
  const tally = new Tally()
  const rows = await queries.query<Amount & { key: string }>('select * from counters where key = any($1)', [keys])
  for (const row of rows) tally.add(row.key, row)
  return tally
}

export async function addToCounters(transaction: Queries, change: Tally): Promise<void> {
  const rows = change.rows()
  if (rows.length === 0) return
  await transaction.query(
    `insert into counters select * from json_populate_recordset(null::counters, $1)
     on conflict (key) do update set count = counters.count + excluded.count, wei = counters.wei + excluded.wei`,
    [toJson(rows)],
  )
  // Or quotes that never land would leave rows for ever.
  const lowered = rows.filter(({ count }) => count < 0).map(({ key }) => key)
  if (lowered.length > 0) await transaction.query('delete from counters where key = any($1) and count = 0', [lowered])
}
