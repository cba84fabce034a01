import { ledgerTables } from '../ledger/tables.ts'
import { projectsSql } from '../projects/projectsSql.ts'

/** Each is the SQL from one version of the database to the next. One that was released never changes. */
export const migrations: readonly string[] = [
  // Version 1: one module for each area.
  [projectsSql, ledgerTables].join(';\n'),
]
