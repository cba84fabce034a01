import Papa from 'papaparse'
import type { Influx } from './Influx.ts'
import { reachServer } from './server.ts'

export type Influx2Settings = { url: string; org: string; bucket: string; token: string }

/** The latest time that InfluxDB can hold. */
const END_OF_TIME = 2n ** 63n - 2n

/** A bucket of InfluxDB 2.x, through its own API, which needs no mapping to a database. */
export async function openInflux2({ url, org, bucket, token }: Influx2Settings): Promise<Influx> {
  const label = `bucket ${JSON.stringify(bucket)}`
  const server = await reachServer({
    url,
    major: 2,
    label,
    authorization: `Token ${token}`,
    secret: token,
    advice: 'check INFLUX_TOKEN',
  })
  const search = { org, bucket }

  return {
    name: `the ${label} of ${server.name}`,
    write: async (body) => void (await server.post('api/v2/write', { search, type: 'text/plain', body })),
    async remove({ measurement, chainId }, time) {
      const predicate = `_measurement="${measurement}" AND chain_id="${chainId}"`
      const body = JSON.stringify({ start: toRfc3339(time), stop: toRfc3339(END_OF_TIME), predicate })
      await server.post('api/v2/delete', { search, type: 'application/json', body })
    },
    async readText({ measurement, chainId }, field, time) {
      const body = `from(bucket: ${toFluxString(bucket)})
        |> range(start: ${toRfc3339(time)}, stop: ${toRfc3339(time + 1n)})
        |> filter(fn: (r) => r._measurement == "${measurement}" and r.chain_id == "${chainId}" and r._field == "${field}")`
      const text = await server.post('api/v2/query', { search: { org }, type: 'application/vnd.flux', body })
      if (!text.trim()) return undefined
      const [row] = Papa.parse<Record<string, string>>(text, { header: true, delimiter: ',' }).data
      // A query that fails late still has HTTP 200. That must not pass for a missing point.
      if (row?._value === undefined) throw server.refusal(row?.error ?? 'its answer to a query holds no value')
      return row._value
    },
  }
}

function toFluxString(text: string): string {
  return `"${text.replace(/["\\]|\$(?=\{)/g, '\\$&')}"`
}

function toRfc3339(nanoseconds: bigint): string {
  const second = new Date(Number(nanoseconds / 1_000_000n)).toISOString().slice(0, 19)
  return `${second}.${`${nanoseconds % 1_000_000_000n}`.padStart(9, '0')}Z`
}
