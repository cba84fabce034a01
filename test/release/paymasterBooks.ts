import { decode, encode } from '../../sdk/wallet/storage/bigintJson.ts'
import type { Database } from '../../services/paymaster/database/index.ts'
import { createReports } from '../../services/paymaster/ledger/reports.ts'
import { createProjects } from '../../services/paymaster/projects/projects.ts'

/** What the service reads from its database, as JSON with bigints. */
export async function readBooks(database: Database, apiKey: string): Promise<unknown> {
  const [projects, reports] = [createProjects(database), createReports(database)]
  const { projectId, policyId, keyId, scopes } = await projects.findAccess({ apiKey })
  const books = {
    access: { projectId, policyId, keyId, scopes },
    projects: await projects.list(),
    operations: await reports.operations(),
    usage: await reports.usage({ since: '2000-01-01' }),
    debts: await reports.debts(),
  }
  return decode(encode(books))
}
