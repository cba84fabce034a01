import type { Queries } from './database.ts'

/** What a server's autovacuum does, which PGlite lacks: a table that has changed by a fifth is cleaned and measured. */
export async function vacuumWhereDue(database: Queries): Promise<void> {
  await database.query('select pg_stat_force_next_flush()')
  const due = await database.query<{ name: string }>(
    `select relid::regclass::text as name from pg_stat_user_tables
     where greatest(n_dead_tup, n_ins_since_vacuum) > 1000 + n_live_tup / 5`,
  )
  for (const { name } of due) await database.query(`vacuum analyze ${name}`)
}
