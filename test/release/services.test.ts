import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, onTestFinished, test } from 'vitest'
import { toQuantity } from '../../sdk/chain/index.ts'
import { hashOperation } from '../../sdk/userop/index.ts'
import { openPool } from '../../services/aggregator/openPool.ts'
import { loadCursor } from '../../services/monitor/cursor.ts'
import { openInflux1 } from '../../services/monitor/influx/openInflux1.ts'
import { isPassword, storedPassword } from '../../services/paymaster/admin/password.ts'
import { migrate } from '../../services/paymaster/database/migrate.ts'
import { migrations } from '../../services/paymaster/database/migrations.ts'
import { openPglite } from '../../services/paymaster/database/openPglite.ts'
import { openStateFile } from '../../services/watch/state.ts'
import { startTestInflux } from '../influx.ts'
import { memoryDatabase } from '../memoryDatabase.ts'
import { temporaryFolder } from '../temporaryFolder.ts'
import { password, releases } from './fixtures.ts'
import { readBooks } from './paymasterBooks.ts'

const asJson = (value, spell) =>
  JSON.parse(JSON.stringify(value, (_, item) => (typeof item === 'bigint' ? spell(item) : item)))

describe.for(releases)('the services of $name', ({ data, text, path }) => {
  const saved = (file) => {
    const { version: _, ...fields } = data(file)
    return fields
  }
  const entryFiles = readdirSync(path('aggregator/operations')).map((name) => `operations/${name}`)
  const books = saved('aggregator/books.json')
  function poolFolder() {
    const folder = temporaryFolder()
    cpSync(path('aggregator'), folder, { recursive: true })
    return folder
  }

  test("leave a paymaster's database whose projects, key, password and books hold", async () => {
    const { subject, apiKey, books } = data('paymaster/expected.json')
    const database = await openPglite(await memoryDatabase())
    onTestFinished(() => database.close())
    await database.query(text('paymaster/database.sql'))
    await migrate(database, migrations, subject)
    expect(await readBooks(database, apiKey)).toMatchObject(books)
    expect(await isPassword(password, await storedPassword(database))).toBe(true)

    await database.query('update sparekey_paymaster set version = 1000')
    await expect(migrate(database, migrations, subject)).rejects.toThrow('from a newer release')
    expect(await database.query('select version from sparekey_paymaster')).toEqual([{ version: 1000 }])
  }, 300_000)

  test('leave a pool whose operations are as they were signed', async () => {
    const pool = await openPool(poolFolder(), books.chainId, books.key)
    await pool.stop()
    expect(asJson(pool.books(), toQuantity)).toMatchObject(books)
    for (const entry of entryFiles.map((file) => saved(`aggregator/${file}`))) {
      const { operation, entryPoint: version } = pool.get(entry.hash)
      expect(asJson(pool.get(entry.hash), toQuantity)).toMatchObject(entry)
      expect(hashOperation(operation, { chainId: books.chainId, version })).toBe(entry.hash)
    }
    expect(pool.all().map(({ outcome }) => outcome?.status)).toEqual(['included', undefined])
  })

  test.for(['books.json', entryFiles[0]])('leave a pool that is refused untouched if %s is newer', async (file) => {
    const folder = poolFolder()
    writeFileSync(join(folder, file), '{"version":1000}')
    const contents = () => ['books.json', ...entryFiles].map((name) => readFileSync(join(folder, name), 'utf8'))
    const before = contents()
    await expect(openPool(folder, books.chainId, books.key)).rejects.toThrow('saved by a newer Sparekey')
    expect(contents()).toEqual(before)
  })

  test("leave a monitor's cursor in InfluxDB that says where to go on", async () => {
    const server = await startTestInflux()
    onTestFinished(() => server.stop())
    const influx = await openInflux1({ url: server.url, database: await server.createDatabase(), ...server.login })
    const lines = text('monitor.txt')
    const line = lines.split('\n').findLast((each) => each.startsWith('sparekey_monitor,'))
    const { version, ...cursor } = JSON.parse(JSON.parse(/cursor=(".*")/.exec(line)[1]))
    await influx.write(lines)
    expect(cursor.trail).toHaveLength(5)
    expect(asJson(await loadCursor(influx, 31337n), String)).toMatchObject(cursor)

    await influx.write(line.replace(`version\\":${version}`, 'version\\":1000'))
    await expect(loadCursor(influx, 31337n)).rejects.toThrow('saved by a newer Sparekey')
  })

  test("leave a watcher's state whose message is still to be delivered", async () => {
    const file = await openStateFile(join(temporaryFolder({ 'watch.json': text('watch.json') }), 'watch.json'))
    await file.stop()
    expect(asJson(file.saved, Number)).toMatchObject(saved('watch.json'))
    expect(file.saved.outbox).toHaveLength(1)
  })
})
