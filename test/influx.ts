import { spawn } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { delimiter, join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { freePort } from './freePorts.ts'

/** A row of a result, with the tags that it was grouped by. */
export type Row = Record<string, string | number | boolean | null>

export type TestInflux = {
  url: string
  /** The administrator's. */
  login: { username: string; password: string }
  /** The name of a new, empty database. */
  createDatabase(clause?: string): Promise<string>
  query(database: string, statement: string): Promise<Row[]>
  stop(): Promise<void>
}

type Table = { columns: string[]; values?: unknown[][]; tags?: Row }

const tetherPath = fileURLToPath(new URL('../services/process/tether.mjs', import.meta.url))

/** Where `npm test` unpacks Debian's package. */
export const unpackedInflux = fileURLToPath(new URL('../.cache/influxdb', import.meta.url))

export function installedInflux(): string | undefined {
  const folders = [...(process.env.PATH?.split(delimiter) ?? []), join(unpackedInflux, 'usr/bin')]
  return folders.map((folder) => join(folder, 'influxd')).find(existsSync)
}

/** A throwaway InfluxDB 1.x on free loopback ports, which reports to nobody and cannot outlive this process. */
export async function startTestInflux(): Promise<TestInflux> {
  const program = installedInflux()
  if (!program) throw new Error('InfluxDB 1.x is needed. Install it, and put its influxd on PATH.')
  const folder = mkdtempSync(join(tmpdir(), 'sparekey-influx-'))
  const address = `127.0.0.1:${await freePort()}`
  // Debian's build has renamed the setting for usage reports.
  const settings = `
    reporting-disabled = true
    reporting-enabled = false
    bind-address = "127.0.0.1:${await freePort()}"
    [meta]
    dir = "meta"
    [data]
    dir = "data"
    wal-dir = "wal"
    query-log-enabled = false
    [monitor]
    store-enabled = false
    [http]
    bind-address = "${address}"
    auth-enabled = true
    log-enabled = false`
  writeFileSync(join(folder, 'influxdb.conf'), settings)
  const tether = spawn(process.execPath, [tetherPath, program, 'run', '-config', 'influxdb.conf'], {
    cwd: folder,
    // INFLUXDB_ variables would override the file.
    env: {},
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
  })
  let log = ''
  tether.stderr?.on('data', (text) => {
    log = `${log}${text}`.slice(-2000)
  })
  const exited = once(tether, 'exit')
  const url = `http://${address}`
  const login = { username: 'tester', password: randomBytes(16).toString('hex') }

  async function query(db: string, q: string): Promise<Row[]> {
    const headers = { authorization: `Basic ${btoa(`${login.username}:${login.password}`)}` }
    const reply = await fetch(`${url}/query`, { method: 'POST', headers, body: new URLSearchParams({ db, q }) })
    const answer = (await reply.json()) as { error?: string; results?: { error?: string; series?: Table[] }[] }
    const { error = answer.error, series = [] } = answer.results?.[0] ?? {}
    if (error) throw new Error(error)
    return series.flatMap(({ columns, values = [], tags }) =>
      values.map(
        (row) => ({ ...tags, ...Object.fromEntries(columns.map((name, index) => [name, row[index]])) }) as Row,
      ),
    )
  }

  while (!(await fetch(`${url}/ping`).catch(() => undefined))) {
    if (tether.exitCode !== null) throw new Error(`InfluxDB did not start: ${log}`)
    await setTimeout(50)
  }
  await query('', `CREATE USER ${login.username} WITH PASSWORD '${login.password}' WITH ALL PRIVILEGES`)

  let created = 0
  return {
    url,
    login,
    query,
    async createDatabase(clause = '') {
      const name = `chain${++created}`
      await query('', `CREATE DATABASE ${name} ${clause}`)
      return name
    },
    async stop() {
      if (tether.connected) tether.disconnect()
      await exited
      rmSync(folder, { recursive: true, force: true, maxRetries: 3 })
    },
  }
}
