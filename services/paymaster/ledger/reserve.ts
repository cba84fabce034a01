import { randomUUID } from 'node:crypto'
import type { Queries } from '../database/index.ts'
import type { Budget, Claim, Refusal, SignedQuote } from './budget.ts'
import { addToCounters, keysOfHold, readCounters, Tally, tallyHolds } from './counters.ts'
import { openHolds } from './holds.ts'
import { findRefusal } from './refusal.ts'
import { type HoldRow, lower, type QuoteRow, slotOf, toJson } from './rows.ts'

export type Request<Of = Claim> = { claim: Of; budget: Budget; day: string; deposit: bigint }

type Decision = { refusals: (Refusal | undefined)[]; holds: HoldRow[]; change: Tally }

/** Judges each request in turn, as if those before it had been granted where they fit. It writes nothing. */
export async function decide(queries: Queries, requests: readonly Request[]): Promise<Decision> {
  const asked = requests.map((request) => ({ ...request, hold: holdFor(request) }))
  const wanted = asked.map(({ hold }) => hold)
  let open = await openHolds(queries, [...new Set(wanted.map(({ slot }) => slot))])
  const counters = await readCounters(queries, [...new Set(wanted.flatMap(keysOfHold))])
  const debtors = await findDebtors(queries, wanted)

  const written = new Map<string, HoldRow>()
  const change = new Tally()
  const refusals = asked.map(({ hold, budget, deposit }) => {
    const rivals = open.filter(({ slot }) => slot === hold.slot)
    const rise = tallyHolds([...rivals, hold]).merge(tallyHolds(rivals), -1)
    counters.merge(rise)
    const refusal = findRefusal(hold, budget, {
      after: (key) => counters.get(key),
      inDebt: debtors.has(hold.sender),
      deposit,
    })
    if (refusal) {
      counters.merge(rise, -1)
      return refusal
    }
    const joined = join(hold, rivals)
    open = [...open.filter(({ id }) => id !== joined.id), joined]
    written.set(joined.id, joined)
    change.merge(rise)
    return undefined
  })
  return { refusals, holds: [...written.values()], change }
}

/** Records the quotes that fit. The caller holds the ledger's lock. */
export async function reserveAll(
  transaction: Queries,
  requests: readonly Request<SignedQuote>[],
): Promise<(Refusal | undefined)[]> {
  const { refusals, holds, change } = await decide(transaction, requests)
  if (holds.length === 0) return refusals
  const quotes = requests.filter((_, index) => !refusals[index]).map(quoteFor)
  await transaction.query(
    `with new_quotes as (
       insert into quotes select * from json_populate_recordset(null::quotes, $1) on conflict do nothing
     )
     insert into holds select * from json_populate_recordset(null::holds, $2)
     on conflict (id) do update set wei = excluded.wei, valid_until = excluded.valid_until`,
    [toJson(quotes), toJson(holds)],
  )
  await addToCounters(transaction, change)
  return refusals
}

async function findDebtors(queries: Queries, holds: readonly HoldRow[]): Promise<Set<string>> {
  const senders = holds.filter(({ way }) => way === 'postpaid').map(({ sender }) => sender)
  if (senders.length === 0) return new Set()
  const rows = await queries.query<{ sender: string }>(
    "select distinct sender from operations where debt = 'owed' and sender = any($1)",
    [senders],
  )
  return new Set(rows.map(({ sender }) => sender))
}

/** Quoting again widens the hold that is there, so a slot's rows stay few however often a wallet asks. */
function join(hold: HoldRow, rivals: readonly HoldRow[]): HoldRow {
  const fields = ['project_id', 'policy_id', 'way', 'day'] as const
  const same = rivals.find((rival) => fields.every((field) => rival[field] === hold[field]))
  if (!same) return hold
  const greater = (field: 'wei' | 'valid_until'): bigint => (same[field] > hold[field] ? same : hold)[field]
  return { ...same, wei: greater('wei'), valid_until: greater('valid_until') }
}

function holdFor({ claim, day }: Request<Claim & { validUntil?: number }>): HoldRow {
  return {
    id: randomUUID(),
    slot: slotOf(claim),
    version: claim.version,
    sender: lower(claim.sender),
    project_id: claim.projectId,
    policy_id: claim.policyId,
    way: claim.way,
    day,
    wei: claim.wei,
    valid_until: BigInt(claim.validUntil ?? 0),
  }
}

function quoteFor({ claim, day }: Request<SignedQuote>): QuoteRow {
  return {
    hash: lower(claim.hash),
    project_id: claim.projectId,
    policy_id: claim.policyId,
    way: claim.way,
    day,
    valid_until: BigInt(claim.validUntil),
    token: claim.charge ? lower(claim.charge.token) : null,
    most_charge: claim.charge?.most ?? null,
    forgiven: false,
  }
}
