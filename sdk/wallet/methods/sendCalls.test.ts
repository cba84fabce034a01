import { Wallet, zeroPadValue } from 'ethers'
import * as v from 'valibot'
import { afterAll, beforeAll, expect, test, vi } from 'vitest'
import { controlBundler } from '../../../test/bundlerControl.ts'
import { logsItsCaller, revertsWith } from '../../../test/bytecode.ts'
import { startTestDevnet } from '../../../test/devnet.ts'
import { anotherEngine, fundedEngine } from '../../../test/engine.ts'
import { startNodeProxy } from '../../../test/nodeProxy.ts'
import { createNodeClient } from '../../chain/index.ts'
import { entryPoints } from '../../userop/index.ts'

let devnet
let node
beforeAll(async () => {
  devnet = await startTestDevnet()
  node = createNodeClient(devnet.nodeUrl)
})
afterAll(() => devnet.stop())

const someone = () => Wallet.createRandom().address
const setCode = (address, code) => node.rpc('anvil_setCode', [address, code], v.unknown())
const alto = (...call) => controlBundler(devnet, ...call)

async function batcher(network = devnet.network) {
  const wallet = await fundedEngine({ networks: [network] })
  const statusOf = (id) => wallet.page.request('wallet_getCallsStatus', [id])
  return {
    ...wallet,
    statusOf,
    sendCalls: (fields, token) =>
      wallet.page.request(
        'wallet_sendCalls',
        [{ version: '2.0.0', chainId: '0x7a69', atomicRequired: true, calls: [{ to: someone() }], ...fields }],
        token,
      ),
    finalStatus: (id) =>
      vi.waitUntil(() => statusOf(id).then((status) => status.status > 100 && status), { timeout: 30_000 }),
  }
}

test('two accounts in one bundle each get their own status and logs', async () => {
  const [lucky, unlucky] = [await batcher(), await batcher()]
  const [logger, fickle] = [someone(), someone()]
  await Promise.all([setCode(logger, logsItsCaller), setCode(fickle, logsItsCaller)])
  await alto('setBundlingMode', 'manual')
  const ids = []
  for (const [wallet, to] of [
    [unlucky, fickle],
    [lucky, logger],
  ]) {
    const calls = [logger, to].map((target) => ({ to: target, data: '0x01' }))
    ids.push((await Promise.all([wallet.sendCalls({ calls }), wallet.approve()]))[0].id)
  }
  expect(await lucky.statusOf(ids[1])).toEqual({
    version: '2.0.0',
    id: ids[1],
    chainId: '0x7a69',
    status: 100,
    atomic: true,
  })
  await setCode(fickle, revertsWith('No'))
  await alto('sendBundleNow')
  await alto('setBundlingMode', 'auto')

  const [failure, success] = [await unlucky.finalStatus(ids[0]), await lucky.finalStatus(ids[1])]
  expect(failure.receipts[0].transactionHash).toBe(success.receipts[0].transactionHash)
  expect([failure.status, failure.receipts[0].status]).toEqual([500, '0x0'])
  expect([success.status, success.receipts[0].status]).toEqual([200, '0x1'])
  expect(failure.receipts[0].logs.map(({ address }) => address)).toEqual([entryPoints['0.7'].toLowerCase()])
  const caller = zeroPadValue(lucky.account, 32)
  expect(success.receipts[0].logs.map(({ topics }) => topics)).toEqual([[caller], [caller]])
})

test('a batch is known by its id to its own site, after a restart too, and the id cannot be used again', async () => {
  const wallet = await batcher()
  const first = wallet.sendCalls({ id: 'order-1' }, 'token')
  await expect(wallet.sendCalls({ id: 'order-1' })).rejects.toMatchObject({ code: 5720 })
  await wallet.approve()
  expect(await first).toEqual({ id: 'order-1' })
  await wallet.finalStatus('order-1')
  await expect(wallet.sendCalls({ id: 'order-1' })).rejects.toMatchObject({ code: 5720 })
  expect(await wallet.sendCalls({ id: 'order-1' }, 'token')).toEqual({ id: 'order-1' })
  await expect(wallet.statusOf('order-2')).rejects.toMatchObject({ code: 5730 })

  const restarted = await anotherEngine(wallet, [devnet.network])
  expect((await restarted.page.request('wallet_getCallsStatus', ['order-1'])).status).toBe(200)
  expect(await restarted.page.request('wallet_showCallsStatus', ['order-1'])).toBeNull()
  expect(restarted.state.value.approvals).toMatchObject([
    { type: 'status', entryId: wallet.state.value.activity[0].id },
  ])

  const other = wallet.dapp({ origin: 'https://other.example' })
  await expect(other.request('wallet_getCallsStatus', ['order-1'])).rejects.toMatchObject({ code: 4100 })
  await Promise.all([other.request('eth_requestAccounts'), wallet.approve({ account: wallet.account })])
  await expect(other.request('wallet_getCallsStatus', ['order-1'])).rejects.toMatchObject({ code: 5730 })
})

test('a bad batch is refused with its code, before the user is asked', async () => {
  const { sendCalls, state, account, page } = await batcher()
  const call = { to: someone() }
  const refusals = [
    [{ from: someone() }, 4100],
    [{ calls: [call, { to: account, data: '0x12345678' }] }, 4100],
    [{ calls: [{ to: entryPoints['0.8'] }] }, 4100],
    [{ capabilities: { teleport: {} } }, 5700],
    [{ calls: [{ ...call, capabilities: { teleport: { optional: false } } }] }, 5700],
    [{ chainId: '0x1' }, 5710],
    [{ calls: Array(257).fill(call) }, 5740],
    [{ chainId: '0x07a69' }, -32602],
    [{ version: '1.0' }, -32602],
    [{ calls: [] }, -32602],
    [{ id: 'x'.repeat(8195) }, -32602],
  ]
  for (const [fields, code] of refusals) await expect(sendCalls(fields)).rejects.toMatchObject({ code })
  expect(state.value.approvals).toEqual([])

  const atomic = {
    '0x7a69': {
      atomic: { status: 'supported' },
      paymasterService: { supported: true },
      permissions: expect.any(Object),
    },
  }
  expect(await page.request('wallet_getCapabilities', [account])).toEqual(atomic)
  expect(await page.request('wallet_getCapabilities', [account, ['0x1', '0x7a69']])).toEqual(atomic)
  await expect(page.request('wallet_getCapabilities', [someone()])).rejects.toMatchObject({ code: 4100 })
})

test('256 calls land as one operation, with optional capabilities ignored', async () => {
  const { sendCalls, approve, finalStatus } = await batcher()
  const to = someone()
  const fields = { calls: Array(256).fill({ to, value: '0x1' }), capabilities: { teleport: { optional: true } } }
  const [{ id }] = await Promise.all([sendCalls(fields), approve()])
  expect((await finalStatus(id)).status).toBe(200)
  expect(await node.getBalance(to)).toBe(256n)
})

test.each(['eth_estimateUserOperationGas', 'eth_sendUserOperation'])(
  'a batch that is too large for %s gets 5740',
  async (limited) => {
    const bundlerUrl = await startNodeProxy(devnet.bundlerUrl, ({ method, params }, response) => {
      if (method === limited && params[0].callData.length > 2 * 8192) response.writeHead(413).end()
    })
    const { sendCalls, approve } = await batcher({ ...devnet.network, bundlerUrl })
    const sending = expect(sendCalls({ calls: Array(60).fill({ to: someone() }) })).rejects.toMatchObject({
      code: 5740,
    })
    await Promise.all([sending, limited === 'eth_sendUserOperation' && approve()])
  },
)

test("a bundle with two of a site's batches never gives the failed one a successful receipt", async () => {
  const { sendCalls, approve, finalStatus, commands, state, page } = await batcher()
  await finalStatus((await Promise.all([sendCalls({}), approve()]))[0].id)
  const fickle = someone()
  await alto('setBundlingMode', 'manual')
  await Promise.all([sendCalls({ id: 'good' }), approve()])
  const second = sendCalls({ id: 'bad', calls: [{ to: fickle, data: '0x01' }] })
  await vi.waitUntil(() => state.value.approvals[0]?.price.canGoAhead, { timeout: 30_000 })
  await commands.retry({ ahead: true })
  await Promise.all([second, approve()])
  await setCode(fickle, revertsWith('No'))
  await alto('sendBundleNow')
  await alto('setBundlingMode', 'auto')

  const [good, bad] = [await finalStatus('good'), await finalStatus('bad')]
  const hash = good.receipts[0].transactionHash
  expect([good.status, bad.status, bad.receipts[0].transactionHash]).toEqual([200, 500, hash])
  await expect(page.request('eth_getTransactionReceipt', [hash])).rejects.toThrow('one failed and one did not')
})
