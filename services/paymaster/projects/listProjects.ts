import type { Database } from '../database/index.ts'
import type { KeyRecord, PolicyRecord, ProjectRecord } from './records.ts'

type Of<Row> = Row & { projectId: string }

/** All projects with their keys and policies, oldest first. */
export async function listProjects(database: Database): Promise<ProjectRecord[]> {
  const [projects, keys, policies] = await Promise.all([
    database.query<Omit<ProjectRecord, 'keys' | 'policies'>>(
      'select id, revision, name, default_policy_id as "defaultPolicyId" from projects order by created_at, id',
    ),
    database.query<Of<Omit<KeyRecord, 'issuedAt'> & { issuedAt: Date }>>(
      `select id, revision, project_id as "projectId", name, hint, scopes, issued_at as "issuedAt"
       from api_keys order by name, id`,
    ),
    database.query<Of<Omit<PolicyRecord, 'rules'> & { rules: string }>>(
      `select id, revision, project_id as "projectId", name, rules, id is not distinct from open_policy_id as "isOpen"
       from policies, service_settings order by created_at, id`,
    ),
  ])
  const within = <Row>(rows: Of<Row>[], id: string): Omit<Of<Row>, 'projectId'>[] =>
    rows.flatMap(({ projectId, ...row }) => (projectId === id ? [row] : []))
  return projects.map((project) => ({
    ...project,
    keys: within(keys, project.id).map((key) => ({ ...key, issuedAt: key.issuedAt.toISOString() })),
    policies: within(policies, project.id).map((policy) => ({ ...policy, rules: JSON.parse(policy.rules) })),
  }))
}
