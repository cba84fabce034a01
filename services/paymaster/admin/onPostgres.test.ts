// The admin's side of two replicas that share a real PostgreSQL.
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { entryPoints, maxFee, toRpc } from '../../../sdk/userop/index.ts'
import { startPaidChain } from '../../../test/paidOperations.ts'
import { deployTestPaymaster, startTestPaymaster } from '../../../test/paymaster.ts'
import { ask, logIn } from '../../../test/paymasterAdmin.ts'
import { startTestPostgres } from '../../../test/postgres.ts'
import { devnetPolicy } from '../../devnet/devnetPolicy.ts'
import { startPaymaster } from '../startPaymaster.ts'

const metricsToken = 'the-token-of-the-scraper'
let chain
let postgres
let contract
let first
let second
let admin

beforeAll(async () => {
  ;[chain, postgres] = await Promise.all([startPaidChain(), startTestPostgres()])
  contract = await deployTestPaymaster(chain)
  const options = { contract, policy: null, database: { url: await postgres.createDatabase() } }
  ;[first, second] = await Promise.all([
    startTestPaymaster(chain, options),
    startTestPaymaster(chain, { ...options, metricsToken, proxies: 1 }),
  ])
  admin = await logIn(first, second)
}, 120_000)
afterAll(async () => {
  await Promise.all([first?.stop(), second?.stop()])
  await Promise.all([chain?.stop(), postgres?.stop()])
})

async function quote(replica, key) {
  const operation = { ...(await chain.draft(0)), paymaster: contract.paymaster }
  const params = [toRpc(operation, '0.7'), entryPoints['0.7'], '0x7a69', {}]
  const call = { jsonrpc: '2.0', id: 1, method: 'pm_getPaymasterData', params }
  const response = await fetch(replica.url, {
    method: 'POST',
    headers: { 'Content-Type': 'application/json', 'X-API-Key': key },
    body: JSON.stringify(call),
  })
  return { ...(await response.json()), wei: maxFee(operation, '0.7') }
}

test("one replica's changes hold at once on the other, whose metrics count what it answered", async () => {
  const name = `<b>"'); drop table projects; --`
  const projectId = (await admin('createProject', { name })).body.id
  const policy = (await admin('createPolicy', { projectId, name, rules: { freeGas: { addresses: 'all' } } })).body
  const key = (await admin('createKey', { projectId, name, scopes: ['paymaster:sponsor'] })).body
  expect((await quote(first, key.key)).result.paymaster).toBe(contract.paymaster)

  const rotations = await Promise.all([admin('rotateKey', key), (await logIn(first))('rotateKey', key)])
  expect(rotations.map(({ status }) => status).sort()).toEqual([200, 409])
  const rotated = rotations.find(({ status }) => status === 200).body
  expect((await quote(first, key.key)).error.message).toMatch(/rotated or revoked/)
  const { result, wei } = await quote(first, rotated.key)
  expect(result.paymaster).toBe(contract.paymaster)

  await admin('changePolicy', { ...policy, name, rules: { freeGas: { addresses: 'all' }, dailyCapWei: '1' } })
  expect((await quote(first, rotated.key)).error.message).toMatch(/daily cap/)
  await admin('chooseOpenPolicy', { id: policy.id, seenId: null })
  expect((await admin('projects')).body).toMatchObject([
    {
      name,
      defaultPolicyId: policy.id,
      keys: [{ hint: rotated.key.slice(-4), scopes: ['paymaster:sponsor'] }],
      policies: [{ revision: 2, isOpen: true }],
    },
  ])
  expect((await admin('deleteProject', { id: projectId, revision: 2 })).status).toBe(200)
  expect((await quote(first, rotated.key)).error.message).toMatch(/rotated or revoked/)

  const lines = (await ask(first, '/metrics')).body.replaceAll('sparekey_paymaster_', '').split('\n')
  expect(lines.filter((line) => /^(quotes_total|refusals_total|request_seconds_count)/.test(line))).toEqual([
    'quotes_total{way="sponsored",entry_point="0.7"} 2',
    'refusals_total{reason="access"} 2',
    'refusals_total{reason="dailyCap"} 1',
    'request_seconds_count{method="pm_getPaymasterData"} 5',
  ])
  expect(lines).toContain(`ledger_wei{state="reserved"} ${wei}`)
})

test('the credit cap is shown with what open quotes leave of it', async () => {
  const { projectId, policyId } = await first.addProject({ tokens: devnetPolicy.tokens, creditCapWei: '1000' })
  const { sender } = await chain.draft(1)
  const claim = { version: '0.7', sender, nonce: 0n, projectId, policyId, way: 'postpaid', wei: 300n }
  await first.ledger.reserve({ ...claim, hash: `0x${'1'.repeat(64)}`, validUntil: 2 ** 40 }, {})
  expect((await admin('budgets', { projectId })).body).toMatchObject([{ of: 'creditCap', most: '1000', used: '300' }])
})

test('metrics need the token, or else a client on this machine', async () => {
  const statusOf = async (replica, headers) => (await ask(replica, '/metrics', undefined, headers)).status
  expect(await statusOf(first, { 'X-Forwarded-For': '192.0.2.1' })).toBe(401)
  expect(await statusOf(first, { Host: 'rebound.example' })).toBe(401)
  expect(await statusOf(second, {})).toBe(401)
  expect(await statusOf(second, { Authorization: 'Bearer another' })).toBe(401)
  expect(await statusOf(second, { Authorization: `Bearer ${metricsToken}` })).toBe(200)
})

test('a logout and failed logins count on both replicas, but no flood locks a known browser out', async () => {
  const leaving = await logIn(second, first)
  await leaving('logOut')
  expect((await leaving('projects')).status).toBe(401)

  const attempt = (replica, password, headers) => ask(replica, '/admin/api/logIn', { password }, headers)
  const pass = (await attempt(first, first.adminPassword)).headers['set-cookie'][1].split(';')[0]
  const guesses = (headers) =>
    Promise.all(Array.from({ length: 12 }, (_, index) => attempt(index % 2 ? first : second, 'x', headers)))
  expect((await guesses()).filter(({ status }) => status === 429)).toHaveLength(2)
  await first.database.query("update admin_login_attempts set attempts = 60 where source = 'all'")
  expect((await attempt(second, first.adminPassword, { 'X-Forwarded-For': '192.0.2.1' })).status).toBe(429)
  const forged = pass.replace(/.$/, (digit) => (digit === '0' ? '1' : '0'))
  expect((await attempt(second, first.adminPassword, { Cookie: forged })).status).toBe(429)
  expect((await attempt(second, first.adminPassword, { Cookie: pass })).status).toBe(200)
  expect((await guesses({ Cookie: pass })).filter(({ status }) => status === 429)).toHaveLength(2)
})

test('a first start that fails on its port leaves the password to the next', async () => {
  const options = { ...contract, nodeUrl: chain.nodeUrl, database: { url: await postgres.createDatabase() }, warn() {} }
  await expect(startPaymaster({ ...options, port: Number(new URL(first.url).port) })).rejects.toThrow(/EADDRINUSE/)
  const next = await startPaymaster(options)
  onTestFinished(() => next.stop())
  expect((await ask(next, '/admin/api/logIn', { password: next.generatedPassword })).status).toBe(200)
})

test('health fails while the database is down, and passes when it is back', async () => {
  await postgres.administer('alter database books1 allow_connections false')
  await postgres.administer("select pg_terminate_backend(pid, 5000) from pg_stat_activity where datname = 'books1'")
  expect(await ask(first, '/health')).toMatchObject({
    status: 503,
    body: { causes: ['The database does not answer.'] },
  })
  const { body } = await ask(first, '/metrics')
  expect(body).toContain('up{part="database"} 0')
  expect(body).not.toContain('ledger_wei{')
  await postgres.administer('alter database books1 allow_connections true')
  await expect.poll(async () => (await ask(first, '/health')).status).toBe(200)
  expect((await admin('projects')).status).toBe(200)
})
