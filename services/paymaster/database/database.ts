/**
 * Both databases give the same values: `bigint` and `numeric` as bigints, `date` as "2030-01-31",
 * `timestamptz` as a Date and `jsonb` parsed. Pass a `jsonb` parameter as JSON text.
 */
export interface Queries {
  /** The rows. Without `params`, `sql` may be several statements. */
  query<Row = Record<string, unknown>>(sql: string, params?: readonly unknown[]): Promise<Row[]>
}

export interface Database extends Queries {
  /** Commits unless `work` throws. It must use its argument only: PGlite has one connection, and would wait for ever. */
  transaction<Result>(work: (transaction: Queries) => Promise<Result>): Promise<Result>
  close(): Promise<void>
}

const [INT8, DATE, NUMERIC] = [20, 1082, 1700]

/** By type id, where the two drivers would differ. */
export const valueParsers: Record<number, (text: string) => unknown> = {
  [INT8]: BigInt,
  [DATE]: String,
  [NUMERIC]: (text) => (/^-?\d+$/.test(text) ? BigInt(text) : Number(text)),
}
