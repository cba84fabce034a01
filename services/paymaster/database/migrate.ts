import { type Address, isSameAddress } from '../../../sdk/chain/index.ts'
import type { Database, Queries } from './database.ts'

/** Whose books a database keeps. */
export type Subject = { chainId: bigint; paymaster: Address }

/** "Sparekey" in ASCII. Any number would do that other programs do not use. */
const MIGRATION_LOCK = 0x53706172656b6579n

/** Every release reads this table before it touches anything, so its shape is fixed. */
const versionTable = `
  create table if not exists sparekey_paymaster (
    only_row boolean primary key default true check (only_row),
    version integer not null default 0,
    chain_id numeric,
    paymaster text
  );
  insert into sparekey_paymaster default values on conflict do nothing`

type Stored = { version: number; chain_id: bigint | null; paymaster: Address | null }

/** Brings the tables up to date, all or nothing. Replicas that start together take turns. */
export function migrate(database: Database, migrations: readonly string[], subject?: Subject): Promise<void> {
  return database.transaction(async (transaction) => {
    await transaction.query(`select pg_advisory_xact_lock(${MIGRATION_LOCK}); ${versionTable}`)
    const [{ version }] = (await transaction.query('select version from sparekey_paymaster')) as [Stored]
    if (version > migrations.length) {
      throw new Error(
        `The database is version ${version}, from a newer release; this one knows up to ${migrations.length}. Upgrade Sparekey.`,
      )
    }
    if (subject) await claimFor(transaction, subject)
    for (const sql of migrations.slice(version)) await transaction.query(sql)
    await transaction.query('update sparekey_paymaster set version = $1', [migrations.length])
  })
}

/** The first subject stays for good. @throws If the database has another. */
export async function claimFor(queries: Queries, { chainId, paymaster }: Subject): Promise<void> {
  const [stored] = (await queries.query(
    'update sparekey_paymaster set chain_id = coalesce(chain_id, $1), paymaster = coalesce(paymaster, $2) returning *',
    [chainId, paymaster],
  )) as [Stored]
  if (stored.chain_id !== chainId || !isSameAddress(stored.paymaster as Address, paymaster)) {
    throw new Error(
      `The database belongs to the paymaster ${stored.paymaster} on chain ${stored.chain_id}, not to ${paymaster} on chain ${chainId}. Give each its own database.`,
    )
  }
}
