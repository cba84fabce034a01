import type { Database } from '../database/index.ts'
import { type Policy, parsePolicy } from '../policy/policySchema.ts'
import { type Scope, scopes } from './scopes.ts'
import { hashSecret } from './secrets.ts'

export interface Credentials {
  /** It may be a policy's id instead, as NERO's clients have one place for either. */
  apiKey?: string
  policyId?: string
}

export interface Access {
  projectId: string
  policyId: string
  /** Shared between requests, so not to be changed. */
  policy: Policy
  /** A request with no key has them all. */
  scopes: readonly Scope[]
  /** Undefined for a public policy or the open one. */
  keyId?: string
}

/** The credentials open no policy. The message is for the caller, and quotes neither. */
export class AccessError extends Error {
  override readonly name = 'AccessError'
}

interface PolicyRow {
  id: string
  project_id: string
  revision: number
}
type KeyRow = { key_id: string; scopes: Scope[] } & (PolicyRow | { id: null })

const maxParsedPolicies = 1000

/**
 * Every request asks the database, so that a rotation or an edit holds at once on every replica. Only the parsed form
 * of a policy is kept, under its revision: a list of 10,000 addresses is slow to read.
 */
export function accessFinder(database: Database): (credentials: Credentials) => Promise<Access> {
  const parsed = new Map<string, { revision: number; policy: Policy }>()

  async function policyOf({ id, revision }: PolicyRow): Promise<Policy> {
    const known = parsed.get(id)
    if (known?.revision === revision) return known.policy
    const [row] = await database.query<{ revision: number; rules: string }>(
      'select revision, rules from policies where id = $1',
      [id],
    )
    if (!row) throw new AccessError('The policy has been deleted.')
    const policy = parsePolicy(JSON.parse(row.rules))
    if (parsed.size >= maxParsedPolicies) parsed.clear()
    parsed.set(id, { revision: row.revision, policy })
    return policy
  }

  async function accessTo(row: PolicyRow): Promise<Access> {
    return { projectId: row.project_id, policyId: row.id, policy: await policyOf(row), scopes }
  }

  async function byKey(apiKey: string, policyId: string | undefined): Promise<Access> {
    const [row] = await database.query<KeyRow>(
      `select k.id as key_id, k.scopes, p.id, p.project_id, p.revision
       from api_keys k
       join projects on projects.id = k.project_id
       left join policies p on p.project_id = k.project_id and p.id = coalesce($2, projects.default_policy_id)
       where k.hash = $1`,
      [hashSecret(apiKey), policyId === undefined ? null : storable(policyId)],
    )
    if (!row) throw new AccessError('The API key is unknown. It may have been rotated or revoked.')
    if (row.id !== null) return { ...(await accessTo(row)), scopes: row.scopes, keyId: row.key_id }
    throw new AccessError(
      policyId ? "The API key's project has no policy of this id." : "The API key's project has no default policy.",
    )
  }

  async function byPolicyId(policyId: string): Promise<Access> {
    const [row] = await database.query<PolicyRow>('select id, project_id, revision from policies where id = $1', [
      storable(policyId),
    ])
    if (!row) throw new AccessError('The policy id is unknown.')
    const access = await accessTo(row)
    if (!access.policy.public) throw new AccessError('This policy needs an API key.')
    return access
  }

  async function byDefault(): Promise<Access> {
    const [row] = await database.query<PolicyRow>(
      'select id, project_id, revision from policies join service_settings on id = open_policy_id',
    )
    if (!row) throw new AccessError('This paymaster needs an API key or a policy id.')
    return accessTo(row)
  }

  return ({ apiKey, policyId }) => {
    if (apiKey?.startsWith('pol_')) return byPolicyId(policyId || apiKey)
    if (apiKey) return byKey(apiKey, policyId || undefined)
    return policyId ? byPolicyId(policyId) : byDefault()
  }
}

/** PostgreSQL fails on a NUL, where the right answer is that there is no such policy. */
function storable(policyId: string): string {
  return /^\w{1,64}$/.test(policyId) ? policyId : ''
}
