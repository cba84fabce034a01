import type { PaymasterSettings } from '../../../sdk/chain/index.ts'
import { devnetPolicy } from '../../../services/devnet/devnetPolicy.ts'
import type { Database } from '../../../services/paymaster/database/index.ts'
import { migrations } from '../../../services/paymaster/database/migrations.ts'
import type { TestDevnet } from '../../devnet.ts'
import { startTestPaymaster } from '../../paymaster.ts'
import { password } from '../fixtures.ts'
import { readBooks } from '../paymasterBooks.ts'
import type { Files } from './main.ts'
import { until } from './until.ts'

/** Adds to what `use` gives the database of a paymaster that has sponsored it. */
export async function withFrozenPaymaster(
  devnet: TestDevnet,
  use: (settings: PaymasterSettings) => Promise<Files>,
): Promise<Files> {
  const paymaster = await startTestPaymaster(devnet, { admin: { password } })
  const { apiKey } = await paymaster.addProject(devnetPolicy)
  const files = await use({ ...paymaster.settings, apiKey })
  await until(async () => (await paymaster.ledger.operations()).length > 0)
  const subject = { chainId: BigInt(paymaster.chainId), paymaster: paymaster.address }
  const expected = { subject, apiKey, books: await readBooks(paymaster.database, apiKey) }
  const sql = await dump(paymaster.database)
  await paymaster.stop()
  return { ...files, 'paymaster/database.sql': sql, 'paymaster/expected.json': expected }
}

/** The tables as this release makes them, and their rows. A dump of PGlite's own files takes megabytes. */
function dump(database: Database): Promise<string> {
  return database.transaction(async ({ query }) => {
    const tables = await query<{ name: string }>(
      "select tablename as name from pg_tables where schemaname = 'public' order by 1",
    )
    const statements = [
      'create table sparekey_paymaster (only_row boolean primary key default true check (only_row), version integer not null default 0, chain_id numeric, paymaster text)',
      ...migrations,
      // Projects and policies refer to each other.
      'set session_replication_role = replica',
    ]
    for (const { name } of tables) {
      const [{ rows }] = await query(`select quote_literal(coalesce(json_agg(t), '[]')) as rows from ${name} t`)
      statements.push(
        `delete from ${name}`,
        `insert into ${name} select * from json_populate_recordset(null::${name}, ${rows})`,
      )
    }
    return `${[...statements, 'reset session_replication_role'].join(';\n')};\n`
  })
}
