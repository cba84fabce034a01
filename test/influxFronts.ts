// Loopback servers in front of a real InfluxDB 1.x. Each lasts as long as the running test.
import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { text } from 'node:stream/consumers'
import Papa from 'papaparse'
import { onTestFinished } from 'vitest'
import type { TestInflux } from './influx.ts'

type Asked = { url: URL; body: string; headers: Record<string, string> }

async function serve(answer: (asked: Asked) => Promise<Response>): Promise<string> {
  const server = createServer(async (request, response) => {
    try {
      const { authorization = '', 'content-type': type = '' } = request.headers
      const url = new URL(request.url ?? '', 'http://127.0.0.1')
      const reply = await answer({ url, body: await text(request), headers: { authorization, 'content-type': type } })
      const version = reply.headers.get('x-influxdb-version')
      response.writeHead(reply.status, version ? { 'x-influxdb-version': version } : {}).end(await reply.text())
    } catch {
      response.destroy()
    }
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => server.close().closeAllConnections())
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`
}

/** `meddle` may pass a request on, whole or in part. If it throws, the connection is cut. */
export function startInfluxProxy(
  influx: TestInflux,
  meddle: (body: string, pass: (body: string) => Promise<Response>) => Promise<Response>,
): Promise<string> {
  return serve(({ url, body, headers }) => {
    const target = `${influx.url}${url.pathname}${url.search}`
    return meddle(body, (body) => fetch(target, body ? { method: 'POST', headers, body } : {}))
  })
}

type Bucket = { org: string; bucket: string; token: string; database: string }

/** Stands in for InfluxDB 2.x: it takes three calls of that API, in the forms that the monitor uses, to a 1.x database. */
export function startInflux2StandIn(influx: TestInflux, { org, bucket, token, database }: Bucket): Promise<string> {
  const refuse = (status: number, message: string): Response => Response.json({ code: 'refused', message }, { status })
  const flux =
    /^from\(bucket: "((?:\\.|[^"$\\]|\$(?!\{))*)"\)\s+\|> range\(start: (\S+), stop: (\S+)\)\s+\|> filter\(fn: \(r\) => r._measurement == "(\w+)" and r.chain_id == "(\d+)" and r._field == "(\w+)"\)$/

  return serve(async ({ url: { pathname, searchParams }, body, headers }) => {
    if (pathname === '/ping') return new Response(null, { status: 204, headers: { 'x-influxdb-version': 'v2.7.11' } })
    if (headers.authorization !== `Token ${token}`) return refuse(401, 'unauthorized access')
    if (searchParams.get('org') !== org) return refuse(404, 'organization not found')
    const [, escaped, start, stop, measurement, chainId, field] = flux.exec(body) ?? []
    const named = pathname === '/api/v2/query' ? escaped?.replace(/\\(.)/g, '$1') : searchParams.get('bucket')
    if (named !== bucket) return refuse(404, `could not find bucket "${named}"`)

    if (pathname === '/api/v2/query') {
      const where = `chain_id = '${chainId}' AND time >= '${start}' AND time < '${stop}'`
      const rows = await influx.query(database, `SELECT "${field}" AS "_value" FROM "${measurement}" WHERE ${where}`)
      const table = rows.map(({ time, _value }) => ({ '': '', result: '_result', table: 0, _time: time, _value }))
      return new Response(`${Papa.unparse(table)}\r\n`)
    }
    if (pathname === '/api/v2/delete') {
      const { start, stop, predicate } = JSON.parse(body)
      const [, measurement, chainId] = /^_measurement="(\w+)" AND chain_id="(\d+)"$/.exec(predicate) ?? []
      const where = `chain_id = '${chainId}' AND time >= '${start}' AND time < '${stop}'`
      await influx.query(database, `DELETE FROM "${measurement}" WHERE ${where}`)
      return new Response(null, { status: 204 })
    }
    if (pathname !== '/api/v2/write') return refuse(404, 'path not found')
    const login = { authorization: `Basic ${btoa(`${influx.login.username}:${influx.login.password}`)}` }
    return fetch(`${influx.url}/write?db=${database}`, { method: 'POST', headers: login, body })
  })
}
