import { type Address, type Hex, parseAddress } from '../../../sdk/chain/index.ts'
import { type EntryPointVersion, entryPoints } from '../../../sdk/userop/index.ts'
import type { Queries } from '../database/index.ts'
import type { Way } from './budget.ts'
import { type Amount, counterKey, readCounters } from './counters.ts'
import type { OperationRow } from './rows.ts'

/** The operations of one UTC day, project, way and token. Those with no quote have neither project nor way. */
export type Usage = Amount & { day: string; projectId?: string; way?: Way; token?: Address; charge: bigint }

/** The gas of a sender's postpaid operations that went unpaid. */
export type Debt = Amount & { sender: Address; lastAt: Date }

export type RecordedOperation = {
  hash: Hex
  transactionHash: Hex
  version: EntryPointVersion
  sender: Address
  at: Date
  success: boolean
  wei: bigint
  /** These three are missing if there was no quote for it. */
  projectId?: string
  policyId?: string
  way?: Way
  token?: Address
  charge: bigint
  debt?: 'owed' | 'forgiven'
}

export interface Reports {
  /** From the day `since` ("2030-01-31") on, the oldest first. */
  usage(filter: { since: string; projectId?: string }): Promise<Usage[]>
  /** The newest first. */
  operations(filter?: { projectId?: string; limit?: number }): Promise<RecordedOperation[]>
  /** The greatest first. */
  debts(limit?: number): Promise<Debt[]>
  /** What open quotes may yet take from each deposit. */
  held(): Promise<Record<EntryPointVersion, Amount>>
}

export function createReports(database: Queries): Reports {
  return {
    async usage({ since, projectId }) {
      type Row = Amount & { day: string; project_id: string; way: Way | ''; token: string; charge: bigint }
      const rows = await database.query<Row>(
        'select * from daily_usage where day >= $1 and project_id = coalesce($2, project_id) order by 1, 2, 3, 4',
        [since, projectId ?? null],
      )
      return rows.map(({ project_id, way, token, ...sums }) => ({
        ...sums,
        projectId: project_id || undefined,
        way: way || undefined,
        token: token ? parseAddress(token) : undefined,
      }))
    },
    async operations({ projectId, limit = 50 } = {}) {
      const rows = await database.query<OperationRow>(
        'select * from operations where $1::text is null or project_id = $1 order by block_number desc limit $2',
        [projectId ?? null, limit],
      )
      return rows.map(describeOperation)
    },
    async debts(limit = 200) {
      const rows = await database.query<Amount & { sender: Address; time: bigint }>(
        `select sender, count(*)::integer as count, sum(wei) as wei, max(block_time) as time
         from operations where debt = 'owed' group by sender order by wei desc, sender limit $1`,
        [limit],
      )
      return rows.map(({ sender, time, ...sums }) => ({ ...sums, sender: parseAddress(sender), lastAt: dateOf(time) }))
    },
    async held() {
      const versions = Object.keys(entryPoints) as EntryPointVersion[]
      const counters = await readCounters(database, versions.map(counterKey.held))
      return Object.fromEntries(versions.map((version) => [version, counters.get(counterKey.held(version))])) as never
    },
  }
}

export function describeOperation(row: OperationRow): RecordedOperation {
  return {
    hash: row.hash,
    transactionHash: row.transaction_hash,
    version: row.version,
    sender: parseAddress(row.sender),
    at: dateOf(row.block_time),
    success: row.success,
    wei: row.wei,
    projectId: row.project_id ?? undefined,
    policyId: row.policy_id ?? undefined,
    way: row.way ?? undefined,
    token: row.token ? parseAddress(row.token) : undefined,
    charge: row.charge,
    debt: row.debt ?? undefined,
  }
}

function dateOf(seconds: bigint): Date {
  return new Date(Number(seconds) * 1000)
}
