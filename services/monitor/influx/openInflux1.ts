import * as v from 'valibot'
import type { Influx, Series } from './Influx.ts'
import { RefusalError, reachServer } from './server.ts'

export type Influx1Settings = { url: string; database: string; username?: string; password?: string }

const table = v.object({ values: v.array(v.array(v.unknown())) })
const result = v.object({ error: v.optional(v.string()), series: v.optional(v.array(table)) })
const answer = v.pipe(v.string(), v.parseJson(), v.object({ results: v.tuple([result]) }))

/** A database of InfluxDB 1.x, with its default retention policy. Its name is a parameter, and in no query. */
export async function openInflux1({ url, database, username, password = '' }: Influx1Settings): Promise<Influx> {
  const label = `database ${JSON.stringify(database)}`
  const server = await reachServer({
    url,
    major: 1,
    label,
    authorization: username && `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}`,
    secret: password,
    advice: 'check INFLUX_USERNAME and INFLUX_PASSWORD',
  })
  const search = { db: database }

  async function query(q: string): Promise<unknown[] | undefined> {
    const body = `${new URLSearchParams({ q })}`
    const text = await server.post('query', { search, type: 'application/x-www-form-urlencoded', body })
    const { success, output } = v.safeParse(answer, text)
    if (!success) throw new Error(`${server.name} gave a bad answer to a query.`)
    const [{ error, series }] = output.results
    if (error?.startsWith('database not found')) throw new RefusalError(`${server.name} has no ${label}; create it.`)
    if (error) throw server.refusal(error)
    return series?.[0]?.values[0]
  }

  const from = ({ measurement, chainId }: Series): string => `FROM "${measurement}" WHERE "chain_id" = '${chainId}'`

  return {
    name: `the ${label} of ${server.name}`,
    write: async (body) => void (await server.post('write', { search, type: 'text/plain', body })),
    remove: async (series, time) => void (await query(`DELETE ${from(series)} AND time >= ${time}`)),
    async readText(series, field, time) {
      const row = await query(`SELECT "${field}" ${from(series)} AND time = ${time}`)
      return row && String(row[1])
    },
  }
}
