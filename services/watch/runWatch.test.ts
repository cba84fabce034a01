import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { toQuantity } from 'ethers'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { deployContracts } from '../../sdk/account/index.ts'
import { startTestNode } from '../../test/devnetNode.ts'
import { startNodeProxy } from '../../test/nodeProxy.ts'
import { temporaryFolder } from '../../test/temporaryFolder.ts'
import { eventually, plannedAccount, startWebhook } from '../../test/watch.ts'
import { runWatch } from './runWatch.ts'

let anvil
beforeAll(async () => {
  anvil = await startTestNode({ args: ['--auto-impersonate'] })
  await deployContracts(anvil.signer)
})
afterAll(() => anvil.stop())

const rpc = (method, ...params) => anvil.signer.provider.send(method, params)
const mine = (blocks) => rpc('anvil_mine', toQuantity(blocks))

/** An account with two recoverers, a webhook, and a watcher to start. `node.intercept` sees the watcher's requests. */
async function setUp({ deployed = true } = {}) {
  const account = await plannedAccount(anvil)
  if (deployed) await account.create()
  const webhook = await startWebhook()
  const statePath = join(temporaryFolder(), 'watch.json')
  const node = { intercept() {} }
  const nodeUrl = await startNodeProxy(anvil.nodeUrl, (...args) => node.intercept(...args))
  const warnings = []

  async function start(addresses = [account.address]) {
    const controller = new AbortController()
    const options = { nodeUrl, addresses, statePath, webhook: { url: webhook.url }, intervalMs: 10, onDelivered() {} }
    let ended
    const stop = () => {
      controller.abort()
      return ended
    }
    onTestFinished(stop)
    await new Promise((onReady, reject) => {
      const warn = (sentence) => warnings.push(sentence)
      ended = runWatch({ ...options, signal: controller.signal, onReady, warn }).catch(reject)
    })
    return stop
  }
  const warned = (text) => eventually(() => expect(warnings.join('\n')).toContain(text))
  const saved = () => JSON.parse(readFileSync(statePath, 'utf8'))
  return { ...account, webhook, node, start, warned, saved }
}

test("an account's whole life is told in order, from before it is deployed", async () => {
  const { address, owner, slow, quick, heir, call, create, webhook, start } = await setUp({ deployed: false })
  await start()
  await create()
  const { transactionHash, blockHash } = await call(slow, 'startRecovery', heir)
  await call(slow, 'withdrawRecovery')
  await call(slow, 'startRecovery', heir)
  await call(owner, 'cancelRecovery', false)
  await call(slow, 'startRecovery', heir)
  await call(quick, 'startRecovery', quick)
  await call(slow, 'finishRecovery')

  const messages = await webhook.received(
    ...['recoverer.set', 'recoverer.set', 'recovery.started', 'recovery.withdrawn', 'recovery.started'],
    ...['recovery.cancelled', 'recovery.started', 'recovery.replaced', 'recovery.finished'],
    ...['recoverer.removed', 'owner.changed'],
  )
  expect(new Set(messages.map(({ id }) => id)).size).toBe(messages.length)
  expect(messages[0]).toMatchObject({
    text: `The key ${slow} can now recover account ${address} on chain 31337 after a delay of 30 days.`,
    feeAllowance: '1000000000000000',
  })
  expect(messages[2]).toMatchObject({ chainId: 31337, account: address, newOwner: heir, transactionHash, blockHash })
  expect(messages[2].readyAt - messages[2].timestamp).toBe(30 * 86_400)
  expect(messages[7]).toMatchObject({ starter: quick, replaced: { starter: slow, newOwner: heir } })
  expect(messages[10]).toMatchObject({ previousOwner: owner, newOwner: quick })
})

test.each([1, 140])('a recovery that began %i blocks before the first start is told once', async (blocks) => {
  const { slow, quick, heir, call, webhook, start } = await setUp()
  await call(slow, 'startRecovery', heir)
  await mine(blocks)
  const stop = await start()
  expect(await webhook.received('recovery.started')).toMatchObject([{ alreadyRunning: true, starter: slow }])
  await stop()
  await rpc('anvil_reorg', 1, [])
  await start()
  await call(quick, 'startRecovery', heir)
  await webhook.received('recovery.started', 'recovery.replaced')
})

test('an account added later has its running recovery told, and the others miss nothing', async () => {
  const { address, owner, slow, call, webhook, start } = await setUp()
  const other = await plannedAccount(anvil)
  await other.create()
  const stop = await start()
  await other.call(other.slow, 'startRecovery', other.heir)
  await stop()
  await call(owner, 'removeRecoverer', slow)
  await start([address, other.address])
  const messages = await webhook.received('recoverer.removed', 'recovery.started')
  expect(messages.map(({ account }) => account)).toEqual([address, other.address])
})

test('a reorg retracts what it undid, newest first, and nothing else', async () => {
  const { owner, slow, quick, heir, call, webhook, start } = await setUp()
  await start()
  await call(slow, 'startRecovery', heir)
  await call(owner, 'cancelRecovery', true)
  const told = ['recovery.started', 'recovery.cancelled', 'recoverer.removed']
  await webhook.received(...told)
  await rpc('anvil_reorg', 1, [])
  await call(quick, 'startRecovery', heir)
  const messages = await webhook.received(...told, 'retraction', 'retraction', 'recovery.replaced')
  expect([messages[3].retracts, messages[4].retracts]).toEqual([messages[2], messages[1]])
})

test.each([0, 140])('a reorg while stopped, reaching %i blocks before the first start, is mended', async (blocks) => {
  const { owner, slow, quick, heir, call, create, webhook, start } = await setUp({ deployed: false })
  const snapshot = await rpc('evm_snapshot')
  if (blocks) await mine(blocks)
  const stop = await start()
  await create()
  await webhook.received('recoverer.set', 'recoverer.set')
  await stop()
  await rpc('evm_revert', snapshot)
  await rpc('evm_increaseTime', 1000)
  await create()
  await call(owner, 'removeRecoverer', quick)
  await call(slow, 'startRecovery', heir)
  await mine(blocks + 1)
  await start()
  const set = ['recoverer.set', 'recoverer.set']
  await webhook.received(...set, 'retraction', 'retraction', ...set, 'recoverer.removed', 'recovery.started')
})

test('a recovery runs again when a cancel from before the first start is undone', async () => {
  const { owner, slow, heir, call, webhook, start } = await setUp()
  await call(slow, 'startRecovery', heir)
  await call(owner, 'cancelRecovery', false)
  await start()
  await rpc('anvil_reorg', 1, [])
  expect(await webhook.received('recovery.started')).toMatchObject([{ alreadyRunning: true }])
})

test('a block that returns after it was undone is told under a new id', async () => {
  const { slow, heir, call, webhook, start } = await setUp()
  await start()
  const time = Number((await rpc('eth_getBlockByNumber', 'latest', false)).timestamp) + 100
  const startAtTime = () => rpc('evm_setNextBlockTimestamp', time).then(() => call(slow, 'startRecovery', heir))
  let snapshot = await rpc('evm_snapshot')
  await startAtTime()
  await webhook.received('recovery.started')
  await rpc('evm_revert', snapshot)
  snapshot = await rpc('evm_snapshot')
  await mine(1)
  await webhook.received('recovery.started', 'retraction')
  await rpc('evm_revert', snapshot)
  await startAtTime()
  const [first, , again] = await webhook.received('recovery.started', 'retraction', 'recovery.started')
  expect(again).toEqual({ ...first, id: `${first.id}-1` })
})

test('a node that falls behind causes no retraction', async () => {
  const { owner, slow, heir, call, webhook, node, start, warned } = await setUp()
  await start()
  const stale = await rpc('eth_getBlockByNumber', 'latest', false)
  await call(slow, 'startRecovery', heir)
  await webhook.received('recovery.started')
  node.intercept = ({ params }, response) => params[0] === 'latest' && response.end(JSON.stringify({ result: stale }))
  await warned('The node is behind')
  node.intercept = () => {}
  await call(owner, 'cancelRecovery', false)
  await webhook.received('recovery.started', 'recovery.cancelled')
})

test('a log that the node left out at first is found a block later', async () => {
  const { slow, heir, call, webhook, node, start, saved } = await setUp()
  await start()
  node.intercept = ({ method }, response) => method === 'eth_getLogs' && response.end('{"result":[]}')
  const { blockHash } = await call(slow, 'startRecovery', heir)
  await eventually(() => expect(saved().trail[0].hash).toBe(blockHash))
  node.intercept = () => {}
  await mine(1)
  await webhook.received('recovery.started')
})

test('a node that is down, even at a restart, is waited for', async () => {
  const { slow, heir, call, webhook, node, start, warned } = await setUp()
  const stop = await start()
  node.intercept = (_, response) => response.destroy()
  await warned('cannot be reached')
  await stop()
  await call(slow, 'startRecovery', heir)
  node.intercept = (_, response) => response.writeHead(503).end()
  const restarted = start()
  await warned('HTTP 503')
  node.intercept = () => {}
  await restarted
  await webhook.received('recovery.started')
})

test.each([500, 404, 307])('messages wait in order while the webhook answers %i', async (status) => {
  const { owner, slow, heir, call, webhook, start, warned, saved } = await setUp()
  await start()
  webhook.status = status
  await call(slow, 'startRecovery', heir)
  await call(owner, 'cancelRecovery', false)
  await warned(`The webhook answered HTTP ${status}`)
  await eventually(() => expect(saved().outbox).toHaveLength(2))
  webhook.status = 200
  await webhook.received('recovery.started', 'recovery.cancelled')
  expect(new Set(webhook.requests.map(({ path }) => path))).toEqual(new Set(['/secret-path']))
})
