import { afterAll, beforeAll, expect, test } from 'vitest'
import { installCommand, refusal } from '../../test/command.ts'
import { freePort } from '../../test/freePorts.ts'
import { startTestInflux, type TestInflux } from '../../test/influx.ts'
import { startInflux2StandIn } from '../../test/influxFronts.ts'
import { column, eventually, expectMirror, startChain } from '../../test/monitoredChain.ts'
import { startNodeProxy } from '../../test/nodeProxy.ts'
import { openInflux1 } from '../monitor/influx/openInflux1.ts'

let influx: TestInflux
beforeAll(async () => {
  influx = await startTestInflux()
})
afterAll(() => influx?.stop())

test('the command names each wrong setting at the start, and goes on after a kill', async () => {
  const [chain, command] = await Promise.all([startChain(), installCommand()])
  const database = `it's "odd" & so`
  const password = 'sésame: &open'
  const quoted = JSON.stringify(database)
  await influx.query('', `CREATE DATABASE ${quoted}`)
  for (const [user, right] of [
    ['writer', 'ALL'],
    ['reader', 'READ'],
  ]) {
    await influx.query('', `CREATE USER ${user} WITH PASSWORD '${password}'; GRANT ${right} ON ${quoted} TO ${user}`)
  }
  const env = {
    ETHEREUM_URL: chain.nodeUrl,
    INFLUX_URL: influx.url,
    INFLUX_DATABASE: database,
    INFLUX_USERNAME: 'writer',
    INFLUX_PASSWORD: password,
  }
  const nowhere = `http://127.0.0.1:${await freePort()}`
  const two = await startInflux2StandIn(influx, { org: 'o', bucket: 'b', token: 'right', database })
  const keyless = await startNodeProxy(chain.nodeUrl, (_, response) =>
    response.end(JSON.stringify({ error: { code: -32000, message: 'No key s3cr3t-key.' } })),
  )
  const inTwo = ['--influx-url', two, '--org', 'o', '--bucket']
  const name = `InfluxDB at ${influx.url}`
  const advice = 'check INFLUX_USERNAME and INFLUX_PASSWORD.'
  const admin = { INFLUX_USERNAME: influx.login.username, INFLUX_PASSWORD: influx.login.password }
  const refusals: [string[], object, string][] = [
    [['--node-url', `${nowhere}/key`], {}, `The node at ${nowhere} cannot be reached; check that it is running.`],
    [['--node-url', `${keyless}/s3cr3t-key`], {}, `The node at ${keyless} refused: No key ….`],
    [['--influx-url', nowhere], {}, `InfluxDB at ${nowhere} cannot be reached; check its URL, and that it is running.`],
    [['--influx-url', chain.nodeUrl], {}, `The server at ${chain.nodeUrl} is not InfluxDB (HTTP 404); check its URL.`],
    [
      ['--influx-url', influx.url.replace('//', '//me:secret@')],
      {},
      "InfluxDB's URL must hold no credentials and no query; see sparekey monitor --help.",
    ],
    [['--database', 'none'], admin, `${name} has no database "none"; create it.`],
    [
      ['--database', 'none'],
      {},
      `${name} does not let these credentials read and write the database "none", if it exists; ${advice}`,
    ],
    [[], { INFLUX_PASSWORD: 'wrong' }, `${name} refused the credentials; ${advice}`],
    [
      [],
      { INFLUX_USERNAME: 'reader' },
      `${name} does not let these credentials read and write the database ${quoted}, if it exists; ${advice}`,
    ],
    [['--from-block', '9'], {}, "--from-block is 9, but the node's latest block is 0."],
    [['--influx-url', two], {}, `InfluxDB at ${two} is version 2; pass --bucket and --org, not --database.`],
    [[...inTwo, 'b'], { INFLUX_TOKEN: 'wrong' }, `InfluxDB at ${two} refused the credentials; check INFLUX_TOKEN.`],
    [[...inTwo, 'c'], { INFLUX_TOKEN: 'right' }, `InfluxDB at ${two} refused: could not find bucket "c".`],
  ]
  const outcomes = refusals.map(([args, more]) => command.start(['monitor', ...args], { ...env, ...more }).ended)
  expect(await Promise.all(outcomes)).toEqual(refusals.map(([, , sentence]) => refusal(sentence)))

  await chain.mine(1, 2, 2)
  const killed = command.start(['monitor', '--from-block', '1'], env)
  await killed.ready()
  process.kill(killed.pid, 'SIGKILL')
  for (const price of [3, 4]) await chain.mine(0, price, price)
  const resumed = command.start(['monitor'], env)
  await resumed.ready()
  await eventually(() => expectMirror(influx, chain, database, 1))
  process.kill(resumed.pid, 'SIGTERM')
  expect(await resumed.ended).toMatchObject({ code: 0, stderr: '', stdout: expect.stringContaining('Blocks 1 to 3') })

  const newer = 'sparekey_monitor,chain_id=31337 cursor="{\\"version\\":2}" 7258118400000000000'
  await (await openInflux1({ url: influx.url, database, ...influx.login })).write(newer)
  expect((await command.start(['monitor'], env).ended).stderr).toContain('saved by a newer Sparekey')
  expect(await column(influx, database, 'SELECT * FROM sparekey_monitor', 'cursor')).toEqual(['{"version":2}'])
  await expectMirror(influx, chain, database, 1)
})
