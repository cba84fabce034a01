import { execFile, spawn } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { delimiter, join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import pg from 'pg'
import { freePort } from './freePorts.ts'

export type TestPostgres = {
  /** The URL of a new, empty database. */
  createDatabase(): Promise<string>
  /** Runs SQL as the superuser, outside those databases. */
  administer(sql: string): Promise<void>
  stop(): Promise<void>
}

const NOBODY = 65534
const tetherPath = fileURLToPath(new URL('../services/process/tether.mjs', import.meta.url))

/** The folder of the server's programs. Debian keeps them off PATH. */
export function installedPostgres(): string | undefined {
  const debian = '/usr/lib/postgresql'
  const versions = existsSync(debian) ? readdirSync(debian).sort((a, b) => Number(b) - Number(a)) : []
  const folders = [...(process.env.PATH?.split(delimiter) ?? []), ...versions.map((each) => join(debian, each, 'bin'))]
  return folders.find((folder) => ['initdb', 'postgres'].every((program) => existsSync(join(folder, program))))
}

/** A throwaway cluster on a free loopback port, which cannot outlive this process. */
export async function startTestPostgres(): Promise<TestPostgres> {
  const programs = installedPostgres()
  if (!programs) throw new Error('PostgreSQL 15 or later is needed. Install it, and put its initdb on PATH.')
  const folder = mkdtempSync(join(tmpdir(), 'sparekey-postgres-'))
  const password = randomBytes(16).toString('hex')
  writeFileSync(join(folder, 'password'), password)
  // PostgreSQL refuses to run as root.
  const isRoot = process.getuid?.() === 0
  for (const path of isRoot ? [folder, join(folder, 'password')] : []) chownSync(path, NOBODY, NOBODY)
  const user = isRoot ? ['setpriv', `--reuid=${NOBODY}`, `--regid=${NOBODY}`, '--clear-groups'] : []

  const settings = ['-U', 'tester', '--pwfile=password', '--auth=scram-sha-256', '--no-sync', '--no-locale', '-EUTF8']
  const [initdb = '', ...args] = [...user, join(programs, 'initdb'), '-D', 'data', ...settings]
  await promisify(execFile)(initdb, args, { cwd: folder })

  const port = await freePort()
  const server = [...user, join(programs, 'postgres'), '-D', 'data', '-h', '127.0.0.1', '-p', `${port}`, '-k', '']
  const tether = spawn(process.execPath, [tetherPath, ...server], {
    cwd: folder,
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
  })
  let log = ''
  tether.stderr?.on('data', (text) => {
    log = `${log}${text}`.slice(-2000)
  })
  const exited = once(tether, 'exit')
  const urlOf = (name: string): string => `postgres://tester:${password}@127.0.0.1:${port}/${name}`

  async function administer(sql: string): Promise<void> {
    const client = new pg.Client(urlOf('postgres'))
    await client.connect()
    await client.query(sql).finally(() => client.end())
  }

  const answers = (): Promise<boolean> =>
    administer('select').then(
      () => true,
      () => false,
    )
  while (!(await answers())) {
    if (tether.exitCode !== null) throw new Error(`PostgreSQL did not start: ${log}`)
    await setTimeout(50)
  }

  let created = 0
  return {
    administer,
    async createDatabase() {
      const name = `books${++created}`
      await administer(`create database ${name}`)
      return urlOf(name)
    },
    async stop() {
      if (tether.connected) tether.disconnect()
      await exited
      rmSync(folder, { recursive: true, force: true, maxRetries: 3 })
    },
  }
}
