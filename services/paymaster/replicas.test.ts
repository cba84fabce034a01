import { expect, onTestFinished, test, vi } from 'vitest'
import { entryPoints, getDeposit, maxFee, type Operation, toRpc } from '../../sdk/userop/index.ts'
import { installCommand } from '../../test/command.ts'
import { freePort } from '../../test/freePorts.ts'
import { startPaidChain } from '../../test/paidOperations.ts'
import { startTestPostgres } from '../../test/postgres.ts'
import { openDatabase } from './database/index.ts'
import { createReports } from './ledger/reports.ts'
import { createProjects } from './projects/projects.ts'

const REQUESTS = 500
const AFFORDABLE = 300

test('500 requests at once on two replicas, one of them killed midway, never pass the budget', async () => {
  const [chain, postgres, command] = await Promise.all([startPaidChain(), startTestPostgres(), installCommand()])
  onTestFinished(() => chain.stop())
  onTestFinished(() => postgres.stop())
  const env = {
    DATABASE_URL: await postgres.createDatabase(),
    SPAREKEY_PAYMASTER_SIGNER_KEY: chain.quoteKey.privateKey,
  }
  async function startReplica() {
    const port = await freePort()
    const flags = ['--address', chain.paymaster, '--node-url', chain.nodeUrl, '--port', `${port}`, '--interval', '0.2']
    const replica = command.start(['paymaster', ...flags, '--key-limit', '0'], env)
    await replica.ready()
    return { ...replica, url: `http://127.0.0.1:${port}` }
  }
  const [doomed, survivor] = await Promise.all([startReplica(), startReplica()])

  const drafts: Operation[] = []
  for (let index = 0; index < REQUESTS; index++) drafts.push(await chain.draft(index))
  const database = await openDatabase({ url: env.DATABASE_URL })
  onTestFinished(() => database.close())
  const [projects, reports] = [createProjects(database), createReports(database)]
  const { id } = await projects.createProject('Replicas')
  const budget = BigInt(AFFORDABLE) * maxFee({ ...(drafts[0] as Operation), paymaster: chain.paymaster }, '0.7')
  const limits = [{ per: 'project', period: 'total', wei: `${budget}` } as const]
  await projects.createPolicy(id, { name: 'Bounded', rules: { freeGas: { addresses: 'all', limits } } })
  const { key } = await projects.createKey(id, { name: 'Key' })

  const signed: Operation[] = []
  const refusals = new Set<string>()
  async function ask(url: string, draft: Operation): Promise<void> {
    const params = [toRpc({ ...draft, paymaster: chain.paymaster }, '0.7'), entryPoints['0.7'], '0x7a69', {}]
    const response = await fetch(url, {
      method: 'POST',
      headers: { 'content-type': 'application/json', 'x-api-key': key },
      body: JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'pm_getPaymasterData', params }),
    })
    const { result, error } = await response.json()
    if (error) return void refusals.add(`${error.code} ${error.message}`)
    signed.push({
      ...draft,
      paymaster: result.paymaster,
      paymasterData: result.paymasterData,
      paymasterVerificationGasLimit: BigInt(
        result.paymasterVerificationGasLimit ?? draft.paymasterVerificationGasLimit,
      ),
      paymasterPostOpGasLimit: BigInt(result.paymasterPostOpGasLimit ?? draft.paymasterPostOpGasLimit),
    })
  }

  let answered = 0
  let cut = 0
  await Promise.all(
    drafts.map(async (draft, index) => {
      if (index % 2) return ask(survivor.url, draft)
      try {
        await ask(doomed.url, draft)
        if (++answered === 1) process.kill(doomed.pid, 'SIGKILL')
      } catch {
        cut++
        // As a load balancer would. A quote that was reserved but never sent must not count twice.
        await ask(survivor.url, draft)
      }
    }),
  )
  const promised = (operations: Operation[]) => operations.reduce((sum, each) => sum + maxFee(each, '0.7'), 0n)
  expect(cut).toBeGreaterThan(0)
  expect([...refusals]).toEqual(['-32501 This project has too little free gas left.'])
  expect(promised(signed)).toBeLessThanOrEqual(budget)
  expect(signed.length).toBeGreaterThanOrEqual(AFFORDABLE)
  expect((await reports.held())['0.7']).toEqual({ count: signed.length, wei: promised(signed) })

  const deposit = await getDeposit(chain.node, '0.7', chain.paymaster)
  for (const operation of signed.slice(0, 5)) await chain.land(operation)
  const wei = deposit - (await getDeposit(chain.node, '0.7', chain.paymaster))
  await vi.waitFor(
    async () => expect(await reports.usage({ since: '2000-01-01' })).toMatchObject([{ projectId: id, count: 5, wei }]),
    30_000,
  )
  expect((await reports.held())['0.7'].wei).toBe(promised(signed.slice(5)))
}, 240_000)
