import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest'
import { freePort } from '../../../test/freePorts.ts'
import { memoryDatabase } from '../../../test/memoryDatabase.ts'
import { startTestPostgres, type TestPostgres } from '../../../test/postgres.ts'
import { temporaryFolder } from '../../../test/temporaryFolder.ts'
import { type Database, type DatabaseLocation, openDatabase } from './index.ts'
import { migrate } from './migrate.ts'
import { migrations } from './migrations.ts'
import { vacuumWhereDue } from './vacuumWhereDue.ts'

const subject = { chainId: 5n, paymaster: `0x${'ab'.repeat(20)}` } as const
let postgres: TestPostgres

beforeAll(async () => {
  postgres = await startTestPostgres()
})
afterAll(() => postgres.stop())

async function open(location: DatabaseLocation) {
  const database = await openDatabase(location, subject)
  onTestFinished(() => database.close())
  return database
}

describe.each(['PGlite', 'PostgreSQL'])('on %s', (kind) => {
  let database: Database
  beforeAll(async () => {
    const location = kind === 'PGlite' ? await memoryDatabase() : { url: await postgres.createDatabase() }
    database = await openDatabase(location, subject)
  })
  afterAll(() => database.close())
  const stored = () => database.query('select * from sparekey_paymaster')

  test('values come back alike, and amounts exactly', async () => {
    const sql = `select $1::numeric as wei, count(*), 2 as small, $2::date as day, $3::jsonb as json,
      $4::text[] as list, '2030-01-31T12:00Z'::timestamptz as at, $5::text as text`
    const text = "'; drop table quotes; --"
    expect(await database.query(sql, [2n ** 256n - 1n, '2030-01-31', '[{"a":1}]', ['a,"b', 'c'], text])).toEqual([
      {
        wei: 2n ** 256n - 1n,
        count: 1n,
        small: 2,
        day: '2030-01-31',
        json: [{ a: 1 }],
        list: ['a,"b', 'c'],
        at: new Date('2030-01-31T12:00Z'),
        text,
      },
    ])
  })

  test('a migration that fails leaves nothing, and one that works runs once', async () => {
    const next = [...migrations, 'create table later (n integer); insert into later values (1)']
    await expect(migrate(database, [...next, 'nonsense'])).rejects.toThrow('nonsense')
    expect(await stored()).toMatchObject([{ version: migrations.length }])
    await migrate(database, next)
    await migrate(database, next)
    expect(await database.query('select * from later')).toEqual([{ n: 1 }])

    await expect(migrate(database, migrations)).rejects.toThrow('from a newer release')
    expect(await stored()).toMatchObject([{ version: next.length }])
    await database.query('update sparekey_paymaster set version = $1', [migrations.length])
  })

  test.each([{ chainId: 6n }, { paymaster: `0x${'cd'.repeat(20)}` as const }])(
    'the books of another chain or contract are refused, and not migrated',
    async (other) => {
      const before = await stored()
      await expect(migrate(database, [...migrations, 'select'], { ...subject, ...other })).rejects.toThrow(
        `belongs to the paymaster ${subject.paymaster} on chain 5`,
      )
      expect(await stored()).toEqual(before)
    },
  )
})

test('a folder has one user at a time, keeps its data, and is vacuumed', async () => {
  // As a first start leaves it that was cut short.
  const folder = temporaryFolder({ 'data.new/PG_VERSION': '1' })
  const first = await openDatabase({ folder }, subject)
  await first.query('update ledger set revision = 7')
  await expect(openDatabase({ folder })).rejects.toThrow(`Process ${process.pid} is using the database in ${folder}`)
  await first.query('insert into counters select n, 1, 1 from generate_series(1, 3000) n; delete from counters')
  await vacuumWhereDue(first)
  expect(await first.query("select pg_relation_size('counters') as size")).toEqual([{ size: 0n }])
  await first.close()
  await expect(openDatabase({ folder }, { ...subject, chainId: 1n })).rejects.toThrow('on chain 5')
  expect(await (await open({ folder })).query('select revision from ledger')).toEqual([{ revision: 7n }])
})

test('replicas that start together migrate once', async () => {
  const url = await postgres.createDatabase()
  const [database] = await Promise.all([open({ url }), open({ url }), open({ url })])
  expect(await database.query('select revision from ledger')).toHaveLength(1)
})

test('a wrong URL is named without its password', async () => {
  const { host } = new URL(await postgres.createDatabase())
  const closed = `127.0.0.1:${await freePort()}`
  const malformed = 'DATABASE_URL must look like postgres://'
  for (const [url, sentence] of [
    [`postgres://tester:hunter2@${host}/books`, `postgres://tester@${host}/books cannot be used: password auth`],
    [`postgres://${closed}/books?password=hunter2`, `postgres://${closed}/books cannot be used: connect ECONNREFUSED`],
    [`postgres://tester:hunter2#@${closed}/books`, malformed],
    [`postgres://127.0.0.1:1/hunter2@${closed}/books`, malformed],
    [`postgres://127.0.0.1:/hunter2@${closed}/books`, malformed],
    [`postgres://tester:a@127.0.0.1:1/hunter2@${closed}/books`, malformed],
    [`mysql://tester:hunter2@${closed}/books`, malformed],
    ['hunter2', malformed],
  ] as const) {
    const { message } = await openDatabase({ url }).catch((error) => error)
    expect(message).toContain(sentence)
    expect(message).not.toContain('hunter2')
  }
})

test('connections that drop fail their own work and nothing else', async () => {
  const database = await open({ url: await postgres.createDatabase() })
  await Promise.all([database.query('select'), database.query('select')])
  const cut = database.transaction(async (transaction) => {
    await transaction.query('update ledger set revision = 9')
    await postgres.administer(
      "select pg_terminate_backend(pid, 5000) from pg_stat_activity where application_name = 'sparekey-paymaster'",
    )
  })
  await expect(cut).rejects.toThrow()
  await vi.waitFor(async () => expect(await database.query('select revision from ledger')).toEqual([{ revision: 0n }]))
})
