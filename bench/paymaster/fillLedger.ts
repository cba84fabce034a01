import type { Database } from '../../services/paymaster/database/index.ts'
import { periods } from '../../services/paymaster/ledger/index.ts'
import { dayOf, periodOf } from '../../services/paymaster/ledger/periods.ts'

/**
 * Adds the rows that sponsored operations leave, each from an account of its own, until there are `total`.
 * They are written in bulk, as landing so many would take hours.
 */
export async function fillLedger(
  database: Database,
  projectId: string,
  policyId: string,
  total: number,
): Promise<void> {
  const day = dayOf(Date.now())
  await database.query(
    `with made as (
       select n, '0x' || encode(sha256(int8send(n)), 'hex') as hash
       from generate_series((select count(*) + 1 from operations), $4::bigint) n
     ), quoted as (
       insert into quotes select hash, $1, $2, 'sponsored', $3, 4e9 + n, null, null, false from made
     ), landed as (
       insert into operations
       select hash, '0.7', left(hash, 42), 0, 1, n, hash, true, 1e14, $1, $2, 'sponsored', $3, null, 0, null from made
     )
     insert into counters
     select concat_ws(' ', 'free', $1::text, left(hash, 42), period), 1, 1e14 from made, unnest($5::text[]) period`,
    [projectId, policyId, day, total, periods.map((period) => periodOf(period, day))],
  )
}
