import type { Address, Hex } from '../../../sdk/chain/index.ts'
import type { EntryPointVersion } from '../../../sdk/userop/index.ts'
import type { Database, Queries } from '../database/index.ts'
import type { Way } from './budget.ts'

/** What decides which counters an amount goes to. */
export type Attribution = { sender: Address; project_id: string; policy_id: string; way: Way; day: string }

export type QuoteRow = Omit<Attribution, 'sender'> & {
  hash: Hex
  valid_until: bigint
  token: Address | null
  most_charge: bigint | null
  forgiven: boolean
}

/** The quotes for one slot that have the same attribution: their greatest amount, until the last expires. */
export type HoldRow = Attribution & {
  id: string
  slot: string
  version: EntryPointVersion
  wei: bigint
  valid_until: bigint
}

export type OperationRow = {
  hash: Hex
  version: EntryPointVersion
  sender: Address
  nonce: bigint
  block_number: bigint
  block_time: bigint
  transaction_hash: Hex
  success: boolean
  wei: bigint
  project_id: string | null
  policy_id: string | null
  way: Way | null
  day: string
  token: Address | null
  charge: bigint
  debt: 'owed' | 'forgiven' | null
}

/** Of all the operations for one slot, only one can land. */
export function slotOf({ version, sender, nonce }: Pick<OperationRow, 'version' | 'sender' | 'nonce'>): string {
  return `${version} ${lower(sender)} ${nonce}`
}

export function lower(hex: Hex): Hex {
  return hex.toLowerCase() as Hex
}

/** Many rows as one parameter, for `json_populate_recordset`. */
export function toJson(rows: unknown): string {
  return JSON.stringify(rows, (_, value) => (typeof value === 'bigint' ? `${value}` : value))
}

/** A transaction that has the ledger to itself, among all replicas. */
export function exclusively<Result>(
  database: Database,
  work: (transaction: Queries) => Promise<Result>,
): Promise<Result> {
  return database.transaction(async (transaction) => {
    await transaction.query('select from ledger for update')
    return work(transaction)
  })
}
