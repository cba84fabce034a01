import { parseEther, Wallet } from 'ethers'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { startTestNode } from '../../../test/devnet.ts'
import { startTestPaymaster } from '../../../test/paymaster.ts'
import { ask, logIn } from '../../../test/paymasterAdmin.ts'
import { deployDevnet } from '../../devnet/deployDevnet.ts'
import { createProjects } from '../projects/projects.ts'
import { isPassword, settlePassword, storedPassword } from './password.ts'

let node
let service
let admin

beforeAll(async () => {
  node = await startTestNode()
  await deployDevnet(node.nodeUrl, undefined, 31337)
  service = await startTestPaymaster(node, { policy: null, admin: { origins: ['https://paymaster.example'] } })
  admin = await logIn(service)
})
afterAll(async () => {
  await service?.stop()
  await node.stop()
})

test('the API needs both halves of a session, its own origin and a name that it was given', async () => {
  const statusWith = async (headers) => (await admin('projects', {}, headers)).status
  expect(await statusWith({})).toBe(200)
  expect(await statusWith({ Cookie: '' })).toBe(401)
  expect(await statusWith({ 'X-Admin-Token': '' })).toBe(401)
  expect(await statusWith({ Origin: 'http://localhost:62091' })).toBe(403)
  expect(await statusWith({ 'Content-Type': 'text/plain' })).toBe(415)
  expect(await statusWith({ Host: 'rebound.example' })).toBe(421)
  expect((await admin('createProject', { name: 'x'.repeat(1 << 20) })).status).toBe(413)
  expect((await admin('constructor')).status).toBe(404)

  const named = { Host: 'paymaster.example', Origin: 'https://paymaster.example' }
  const { headers } = await ask(service, '/admin/api/logIn', { password: service.adminPassword }, named)
  expect(headers['set-cookie'][0]).toMatch(/HttpOnly; SameSite=Strict; Secure$/)
  expect(headers['content-security-policy']).toContain("frame-ancestors 'none'")
  expect(headers['access-control-allow-origin']).toBeUndefined()
})

test('a key is stored hashed, opens its own project only, and ends at once for another reader', async () => {
  const { findAccess } = createProjects(service.database)
  const projectId = (await admin('createProject', { name: 'Shop' })).body.id
  const policy = (await admin('createPolicy', { projectId, name: 'One', rules: {} })).body
  const key = (await admin('createKey', { projectId, name: 'Server', scopes: ['paymaster:read'] })).body
  expect(await findAccess({ apiKey: key.key })).toMatchObject({ policyId: policy.id, scopes: ['paymaster:read'] })
  expect(JSON.stringify(await service.database.query('select * from api_keys'))).not.toContain(key.key)
  const other = await service.addProject({})
  await expect(findAccess({ apiKey: key.key, policyId: other.policyId })).rejects.toThrow(/no policy of this id/)
  await expect(findAccess({ policyId: policy.id })).rejects.toThrow(/needs an API key/)
  await expect(findAccess({ policyId: '\0' })).rejects.toThrow(/unknown/)

  const rotated = (await admin('rotateKey', key)).body
  await expect(findAccess({ apiKey: key.key })).rejects.toThrow(/unknown/)
  expect((await admin('rotateKey', key)).status).toBe(409)
  expect((await findAccess({ apiKey: rotated.key })).keyId).toBe(key.id)
  await admin('revokeKey', key)
  await expect(findAccess({ apiKey: rotated.key })).rejects.toThrow(/unknown/)

  const edit = (name) => admin('changePolicy', { ...policy, name, rules: { public: true } })
  expect((await Promise.all([edit('A'), edit('B')])).map(({ status }) => status).sort()).toEqual([200, 409])
  expect((await findAccess({ apiKey: policy.id })).projectId).toBe(projectId)

  await expect(findAccess({})).rejects.toThrow(/needs an API key or a policy id/)
  await admin('chooseOpenPolicy', { id: policy.id, seenId: null })
  expect((await admin('chooseOpenPolicy', { id: other.policyId, seenId: null })).status).toBe(409)
  expect((await findAccess({})).policyId).toBe(policy.id)
  expect((await admin('deleteProject', { id: projectId, revision: 2 })).status).toBe(200)
  await expect(findAccess({})).rejects.toThrow(/needs an API key or a policy id/)
})

test('bad input names its field', async () => {
  const fieldOf = async (name, input) => (await admin(name, input)).body.field
  expect(await fieldOf('createProject', { name: 'a\0' })).toBe('name')
  expect(await fieldOf('createPolicy', { projectId: 'p', name: 'a', rules: { dailyCapWei: 1 } })).toBe(
    'rules.dailyCapWei',
  )
  const transfer = { kind: 'withdrawDeposit', version: '0.7', to: service.address, amount: '1' }
  expect(await fieldOf('prepareTransfer', { transfer })).toBe('transfer.to')
})

test('a transfer that is sent twice pays once, and the stake goes out after its delay', async () => {
  const to = Wallet.createRandom().address
  async function send(transfer) {
    const { nonce } = (await admin('prepareTransfer', { transfer })).body
    const { body } = await admin('sendTransfer', { transfer, nonce })
    await expect.poll(async () => (await admin('transferStatus', body)).body).toBe('confirmed')
    return () => admin('sendTransfer', { transfer, nonce })
  }
  const again = await send({ kind: 'withdrawDeposit', version: '0.8', to, amount: `${parseEther('1')}` })
  expect((await again()).status).toBe(409)
  await send({ kind: 'addStake', version: '0.8', amount: `${parseEther('2')}`, delaySeconds: 86_400 })
  await send({ kind: 'unlockStake', version: '0.8' })
  const transfer = { kind: 'withdrawStake', version: '0.8', to }
  expect((await admin('prepareTransfer', { transfer })).body.error).toMatch(/not due/)
  await node.signer.provider.send('evm_increaseTime', [86_401])
  await node.signer.provider.send('evm_mine', [])
  await send(transfer)
  expect(await node.signer.provider.getBalance(to)).toBe(parseEther('4'))
})

test('a transfer that waits for a block is neither repeated nor replaced by the next', async () => {
  const { provider } = node.signer
  const to = Wallet.createRandom().address
  const withdrawal = (amount) => ({ kind: 'withdrawDeposit', version: '0.8', to, amount })
  const review = async (transfer) => ({ transfer, nonce: (await admin('prepareTransfer', { transfer })).body.nonce })
  await provider.send('evm_setAutomine', [false])
  try {
    const first = await review(withdrawal('1'))
    expect((await admin('sendTransfer', first)).status).toBe(200)
    expect((await admin('sendTransfer', first)).status).toBe(409)
    expect((await admin('sendTransfer', await review(withdrawal('2')))).status).toBe(200)
    await provider.send('evm_mine', [])
  } finally {
    await provider.send('evm_setAutomine', [true])
  }
  expect(await provider.getBalance(to)).toBe(3n)
})

test('sessions expire, a new password ends them, and guesses are throttled', async () => {
  const { database } = service
  await database.query("update admin_sessions set used_at = now() - interval '61 minutes'")
  expect((await admin('projects')).status).toBe(401)
  const fresh = await logIn(service)
  expect(await settlePassword(database, service.adminPassword)).toBeUndefined()
  expect((await fresh('projects')).status).toBe(200)
  await settlePassword(database, 'quite another password')
  expect((await fresh('projects')).status).toBe(401)

  await database.query('update service_settings set admin_password = null')
  const drawn = (await Promise.all([settlePassword(database), settlePassword(database)])).filter(Boolean)
  expect(drawn).toHaveLength(1)
  expect(await isPassword(drawn[0], await storedPassword(database))).toBe(true)

  const guesses = await Promise.all(
    Array.from({ length: 12 }, () => ask(service, '/admin/api/logIn', { password: 'x' })),
  )
  expect(guesses.filter(({ status, headers }) => status === 429 && headers['retry-after'])).toHaveLength(2)
})

test("without the owner's key it says what to send; health and metrics follow the chain", async () => {
  const { paymaster, signerKey, ownerKey } = service
  const keyless = await startTestPaymaster(node, { contract: { paymaster, signerKey }, intervalMs: 600_000 })
  try {
    const transfer = { kind: 'withdrawDeposit', version: '0.6', to: ownerKey.address, amount: `${parseEther('100')}` }
    const { nonce, ...call } = (await (await logIn(keyless))('prepareTransfer', { transfer })).body
    expect(nonce).toBeNull()
    await (await ownerKey.connect(node.signer.provider).sendTransaction(call)).wait()
    const metrics = (await ask(keyless, '/metrics')).body
    expect(metrics).toContain('sparekey_paymaster_low_balance{entry_point="0.6"} 1')
    expect(metrics).toContain('sparekey_paymaster_deposit_wei{entry_point="0.7"} 100000000000000000000')
    expect(metrics).toContain('sparekey_paymaster_ledger_wei{state="unpaid"} 0')

    expect((await ask(keyless, '/health')).status).toBe(200)
    await node.signer.provider.send('anvil_mine', [110])
    expect(await ask(keyless, '/health')).toMatchObject({ status: 503, body: { checks: { follower: false } } })
    await node.stop()
    expect((await ask(keyless, '/health')).body.causes).toEqual(['The node does not answer.'])
    expect((await ask(keyless, '/metrics')).body).not.toContain('deposit_wei{')
  } finally {
    await keyless.stop()
  }
})
