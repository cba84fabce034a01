import type { Database, Queries } from '../database/index.ts'
import { type PolicyInput, parsePolicy } from '../policy/policySchema.ts'
import { type Access, accessFinder, type Credentials } from './findAccess.ts'
import { listProjects } from './listProjects.ts'
import { ConflictError, type ProjectRecord, type Seen } from './records.ts'
import { scopes as allScopes, type Scope } from './scopes.ts'
import { hashSecret, randomId } from './secrets.ts'

/** The only time that `key` can be read. */
export interface IssuedKey extends Seen {
  key: string
}

/** Whatever takes a `Seen` throws a `ConflictError` if that is no longer the latest revision. */
export interface Projects {
  /** @throws AccessError */
  findAccess(credentials: Credentials): Promise<Access>
  list(): Promise<ProjectRecord[]>
  createProject(name: string): Promise<Seen>
  changeProject(seen: Seen, change: { name: string; defaultPolicyId: string | null }): Promise<void>
  /** With its keys and policies. Its operations stay in the ledger. */
  deleteProject(seen: Seen): Promise<void>
  createKey(projectId: string, key: { name: string; scopes?: readonly Scope[] }): Promise<IssuedKey>
  rotateKey(seen: Seen): Promise<IssuedKey>
  /** Whatever its revision: a key that has leaked must go. */
  revokeKey(id: string): Promise<void>
  /** A project's only policy becomes its default. */
  createPolicy(projectId: string, policy: { name: string; rules: PolicyInput }): Promise<Seen>
  changePolicy(seen: Seen, policy: { name: string; rules: PolicyInput }): Promise<void>
  deletePolicy(seen: Seen): Promise<void>
  hasOpenPolicy(): Promise<boolean>
  /** Chooses the policy for requests that name none. `seenId` is the one that was chosen before. */
  chooseOpenPolicy(id: string | null, seenId: string | null): Promise<void>
  /**
   * Makes `rules` the open policy, in a project of its own. Replicas may do so at the same time.
   * @param options.keepEdits Does nothing if that project exists, so that a restart keeps what an admin changed.
   */
  seedOpenPolicy(rules: PolicyInput, options?: { keepEdits?: boolean }): Promise<void>
}

/** The project that `seedOpenPolicy` makes. */
const openProjectId = 'prj_open'

export function createProjects(database: Database): Projects {
  /** `statement` ends before its `where`, and numbers its own parameters from 3. */
  async function ifUnchanged(noun: string, seen: Seen, statement: string, params: unknown[] = []): Promise<void> {
    const rows = await database.query(`${statement} where id = $1 and revision = $2 returning id`, [
      seen.id,
      seen.revision,
      ...params,
    ])
    if (rows.length === 0) {
      throw new ConflictError(`Someone has changed or deleted this ${noun} since you opened it, so nothing was saved.`)
    }
  }

  return {
    findAccess: accessFinder(database),
    list: () => listProjects(database),

    async createProject(name) {
      const id = randomId('prj', 8)
      await database.query('insert into projects (id, name) values ($1, $2)', [id, name])
      return { id, revision: 1 }
    },
    async changeProject(seen, { name, defaultPolicyId }) {
      const owned = 'select id from policies where id = $1 and project_id = $2'
      if (defaultPolicyId && (await database.query(owned, [defaultPolicyId, seen.id])).length === 0) {
        throw new ConflictError('The project has no such policy. It may have been deleted.')
      }
      const update = 'update projects set name = $3, default_policy_id = $4, revision = revision + 1'
      await ifUnchanged('project', seen, update, [name, defaultPolicyId])
    },
    deleteProject: (seen) => ifUnchanged('project', seen, 'delete from projects'),

    createKey: (projectId, { name, scopes = allScopes }) =>
      database.transaction(async (queries) => {
        const [id, key] = [randomId('key', 8), newKey()]
        await lockProject(queries, projectId)
        await queries.query(
          `insert into api_keys (id, project_id, name, hash, hint, scopes)
           values ($1, $2, $3, $4, $5, string_to_array($6, ' '))`,
          [id, projectId, name, hashSecret(key), key.slice(-4), [...new Set(scopes)].join(' ')],
        )
        return { id, revision: 1, key }
      }),
    async rotateKey(seen) {
      const key = newKey()
      const update = 'update api_keys set hash = $3, hint = $4, issued_at = now(), revision = revision + 1'
      await ifUnchanged('key', seen, update, [hashSecret(key), key.slice(-4)])
      return { id: seen.id, revision: seen.revision + 1, key }
    },
    async revokeKey(id) {
      await database.query('delete from api_keys where id = $1', [id])
    },

    createPolicy: (projectId, { name, rules }) =>
      database.transaction((queries) => insertPolicy(queries, projectId, name, rules)),
    async changePolicy(seen, { name, rules }) {
      const update = 'update policies set name = $3, rules = $4, revision = revision + 1'
      await ifUnchanged('policy', seen, update, [name, stored(rules)])
    },
    deletePolicy: (seen) => ifUnchanged('policy', seen, 'delete from policies'),

    hasOpenPolicy: async () =>
      (await database.query('select from service_settings where open_policy_id is not null')).length > 0,
    async chooseOpenPolicy(id, seenId) {
      const rows = await database.query(
        `update service_settings set open_policy_id = $1
         where open_policy_id is not distinct from $2 and ($1::text is null or $1 in (select id from policies))
         returning is_only`,
        [id, seenId],
      )
      if (rows.length === 0) throw new ConflictError('Someone has changed the open policy, so nothing was saved.')
    },
    seedOpenPolicy: (rules, { keepEdits = false } = {}) =>
      database.transaction(async (queries) => {
        await queries.query('select from service_settings for update')
        const made = await queries.query(
          "insert into projects (id, name) values ($1, 'Open access') on conflict do nothing returning id",
          [openProjectId],
        )
        if (keepEdits && made.length === 0) return
        const [changed] = await queries.query<{ id: string }>(
          `update policies set rules = $2, revision = revision + (rules <> $2)::int
           where id = (select default_policy_id from projects where id = $1) returning id`,
          [openProjectId, stored(rules)],
        )
        const { id } = changed ?? (await insertPolicy(queries, openProjectId, 'Open policy', rules))
        await queries.query('update projects set default_policy_id = $2 where id = $1', [openProjectId, id])
        await queries.query('update service_settings set open_policy_id = $1', [id])
      }),
  }
}

const newKey = (): string => randomId('spk', 24)
const stored = (rules: PolicyInput): string => JSON.stringify(parsePolicy(rules))

async function lockProject(queries: Queries, id: string): Promise<void> {
  const rows = await queries.query('select id from projects where id = $1 for no key update', [id])
  if (rows.length === 0) throw new ConflictError('There is no such project. It may have been deleted.')
}

async function insertPolicy(queries: Queries, projectId: string, name: string, rules: PolicyInput): Promise<Seen> {
  // A public policy's id is all that it takes to spend its budget, so it has 128 bits.
  const id = randomId('pol', 16)
  await lockProject(queries, projectId)
  await queries.query('insert into policies (id, project_id, name, rules) values ($1, $2, $3, $4)', [
    id,
    projectId,
    name,
    stored(rules),
  ])
  await queries.query(
    `update projects set default_policy_id = $1, revision = revision + 1
     where id = $2 and not exists (select from policies where project_id = $2 and id <> $1)`,
    [id, projectId],
  )
  return { id, revision: 1 }
}
