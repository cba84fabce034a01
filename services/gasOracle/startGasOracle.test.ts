import type { ServerResponse } from 'node:http'
import { expect, onTestFinished, test } from 'vitest'
import { startTestNode } from '../../test/devnetNode.ts'
import { type Intercept, startNodeProxy } from '../../test/nodeProxy.ts'
import { minePrices } from '../../test/pricedBlocks.ts'
import { temporaryFolder } from '../../test/temporaryFolder.ts'
import { startGasOracle } from './startGasOracle.ts'

const gwei = 10n ** 9n
const secret = 'a1b2c3d4e5f6'
const patiently = { timeout: 20_000 }

async function setUp({ hardfork, args = [], graceMs }: { hardfork?: string; args?: string[]; graceMs?: number } = {}) {
  const anvil = await startTestNode({ hardfork, args: ['--no-mining', ...args] })
  onTestFinished(() => anvil.stop())
  const node = { fetched: [] as number[], receipts: 0, fault: undefined as Intercept | undefined }
  const proxy = await startNodeProxy(anvil.nodeUrl, (request, response) => {
    const { method, params } = request
    if (node.fault?.(request, response)) return
    if (method === 'eth_getBlockByNumber' && params[1]) node.fetched.push(Number(params[0]))
    if (method === 'eth_getBlockReceipts') node.receipts++
  })
  const warnings: string[] = []
  const { url, stop } = await startGasOracle({
    nodeUrl: `${proxy}/v3/${secret}`,
    port: 0,
    intervalMs: 20,
    graceMs,
    dist: temporaryFolder({ 'gas-oracle/index.html': 'the page' }),
    warn: (sentence) => warnings.push(sentence),
  })
  onTestFinished(stop)
  const ask = async (path = '') => (await fetch(`${url}/${path}`)).json()
  const send = (method: string, ...params: unknown[]) => anvil.signer.provider.send(method, params)
  const until = (expected: object, path?: string) => expect.poll(() => ask(path), patiently).toMatchObject(expected)
  const untilFresh = () => expect.poll(ask, patiently).not.toHaveProperty('stale')
  return { anvil, node, url, warnings, ask, send, until, untilFresh }
}

const range = (from: number, to: number) => Array.from({ length: to - from + 1 }, (_, index) => from + index)
const sorted = (numbers: number[]) => numbers.toSorted((a, b) => a - b)
const refuse = (response: ServerResponse, message: string) =>
  response.end(JSON.stringify({ error: { code: -32000, message } }))

test('a young chain gets every percentile exactly, and a price its share', async () => {
  const { anvil, node, url, ask, until } = await setUp()
  const percents = [1, 2, 3, 4, ...range(1, 19).map((n) => 5 * n), 96, 97, 98, 99, 100]
  const answer = (count: number, ...prices: string[]) => ({
    number_of_blocks: count,
    latest_block_number: count - 1,
    ...Object.fromEntries(
      percents.map((n) => [`percentile_${n}`, `${prices[Math.ceil((count * n) / 100) - 1]} nanoeth`]),
    ),
  })
  expect(await ask()).toEqual(answer(1, '1'))

  await minePrices(anvil, { baseFee: 1n })
  await minePrices(anvil, { baseFee: gwei, prices: [3n * gwei, 1_500_000_000n] })
  await minePrices(anvil, { baseFee: gwei, prices: [2n ** 53n + 1n] })
  await until({ latest_block_number: 3 })
  expect(await ask()).toEqual(answer(4, '0.000000001', '1', '1.5', '9007199.254740993'))

  const shares = { '0': 0, '.000000001': 25, '1.499999999': 50, '1.5': 75, '1.5000000000+nanoeth': 75, '9007200': 100 }
  const spellings = { '1.': 50, '1.5gwei': 75, '1.5+Gwei': 75 }
  for (const [price, share] of Object.entries({ ...shares, ...spellings })) {
    expect((await ask(`?price=${price}`)).percent_of_blocks, price).toBe(share)
  }
  for (const price of [
    '',
    'abc',
    '-1',
    '1e9',
    '1,5',
    '0x10',
    '.',
    'gwei',
    '1+wei',
    '1.0000000001',
    '9'.repeat(19),
    '1&price=2',
    '%',
  ]) {
    const reply = await fetch(`${url}/?price=${price}`)
    expect([reply.status, reply.headers.get('access-control-allow-origin')], price).toEqual([400, '*'])
    expect((await reply.json()).error).toContain('price')
  }

  expect(node.receipts).toBe(0)
  const fees = [0n, 0n, 21_000n * 4_500_000_000n, 21_000n * (2n ** 53n + 1n)]
  await until({ blocks: fees.map((wei) => ({ fees: `${wei}` })) }, 'blocks')
  await ask('blocks')
  expect(node.receipts).toBe(2)
})

test('only a client that prefers HTML gets the page', async () => {
  const { url } = await setUp()
  const typeFor = async (accept: string, path = '') =>
    (await fetch(`${url}/${path}`, { headers: { accept } })).headers.get('content-type')
  const browser = 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8'
  expect(await typeFor(browser)).toContain('text/html')
  expect(await typeFor(browser, '?price=1')).toBe('application/json')
  for (const accept of ['*/*', '', 'application/json, text/plain, */*', 'text/html;q=0.5, application/json']) {
    expect(await typeFor(accept), accept).toBe('application/json')
  }
  const statuses = [fetch(url, { method: 'OPTIONS' }), fetch(url, { method: 'POST' }), fetch(`${url}/constructor`)]
  expect((await Promise.all(statuses)).map(({ status }) => status)).toEqual([204, 405, 404])
})

test('each block is fetched once, through reorgs, a shorter chain and a long outage', async () => {
  const { anvil, node, ask, send, until, untilFresh } = await setUp()
  /** The oracle sees the chain only once the change is whole. */
  async function unseen(change: () => Promise<unknown>, expected: object): Promise<number[]> {
    node.fault = (_, response) => refuse(response, 'away')
    await until({ stale: true })
    await change()
    node.fetched = []
    node.fault = undefined
    await untilFresh()
    expect(await ask()).toMatchObject(expected)
    return sorted(node.fetched)
  }
  for (let count = 0; count < 4; count++) await minePrices(anvil, { baseFee: gwei })
  await minePrices(anvil, { baseFee: gwei, prices: [90n * gwei] })
  await until({ latest_block_number: 5, percentile_100: '90 nanoeth' })
  expect(sorted(node.fetched)).toEqual(range(0, 5))

  const reorg = () => send('anvil_reorg', 2, [])
  expect(await unseen(reorg, { latest_block_number: 5, percentile_100: '1 nanoeth' })).toEqual([4, 5])
  async function shorten() {
    await send('anvil_rollback', 3)
    await minePrices(anvil, { baseFee: 7n * gwei })
  }
  expect(await unseen(shorten, { number_of_blocks: 4, percentile_100: '7 nanoeth' })).toEqual([3])
  const rollBack = () => send('anvil_rollback', 1)
  expect(await unseen(rollBack, { number_of_blocks: 3, percentile_100: '1 nanoeth' })).toEqual([])

  const goOn = () => send('anvil_mine', 298)
  expect(await unseen(goOn, { number_of_blocks: 200, latest_block_number: 300 })).toEqual(range(101, 300))
  expect(await unseen(rollBack, { number_of_blocks: 200, latest_block_number: 299 })).toEqual([100])
})

test('a block that fails is the only one fetched again', async () => {
  const { node, send, until } = await setUp()
  node.fault = ({ params }, response) => params[0] === '0x5' && params[1] && refuse(response, 'busy')
  await send('anvil_mine', 12)
  await until({ stale: true })
  node.fault = undefined
  await until({ number_of_blocks: 13 })
  expect(sorted(node.fetched)).toEqual(range(0, 12))
})

test.each<[string, Intercept]>([
  ['is down', (_, response) => response.destroy()],
  ['hangs', (_, response) => Object.assign(response, { end: () => {} })],
  ['refuses, and repeats the key', (_, response) => refuse(response, `Bad key ${secret}\n\x1b[2J`.repeat(99))],
])('the answer is stale while the node %s', async (_, fault) => {
  const { node, warnings, ask, send, until, untilFresh } = await setUp({ graceMs: 1000 })
  node.fault = fault
  await until({ stale: true, latest_block_number: 0, percentile_50: '1 nanoeth' })
  await expect.poll(() => warnings, patiently).not.toEqual([])
  await send('evm_mine')
  node.fault = undefined
  await untilFresh()
  expect(await ask()).toMatchObject({ latest_block_number: 1 })
  expect(warnings.join()).not.toContain(secret)
  expect(warnings[0]).toMatch(/^The node at \P{C}{1,1100}$/u)
})

test('the answer is stale while the node says that it is far behind its chain', async () => {
  const { node, ask, send, until } = await setUp()
  node.fault = ({ method }, response) => method === 'eth_syncing' && response.end('{"result":{"highestBlock":"0xc"}}')
  await send('evm_mine')
  await until({ latest_block_number: 1, stale: true })
  await send('evm_mine')
  await until({ latest_block_number: 2 })
  expect(await ask()).not.toHaveProperty('stale')
})

test('a chain with no base fee is priced by its transactions', async () => {
  const { anvil, until } = await setUp({ hardfork: 'berlin' })
  await minePrices(anvil, { prices: [5n * gwei, 4n * gwei] })
  await until({ number_of_blocks: 2, percentile_50: '0 nanoeth', percentile_55: '4 nanoeth' })
})

test('a chain that begins above block 0 is read from there', async () => {
  const { send, until } = await setUp({ args: ['--number', '1000'] })
  await send('evm_mine')
  await until({ number_of_blocks: 2, latest_block_number: 1001 })
})

test('another chain behind the same URL is not followed', async () => {
  const { warnings, send, until } = await setUp()
  await send('anvil_mine', 2)
  await until({ latest_block_number: 2 })
  await send('anvil_setChainId', 5)
  await send('anvil_rollback', 1)
  await expect.poll(() => warnings, patiently).toContain('The node has left chain 31337. Trying again.')
  await until({ stale: true, latest_block_number: 2 })
})

test('a node without receipts leaves the fees out, and nothing else', async () => {
  const { anvil, node, ask, until } = await setUp()
  let refused = 0
  node.fault = ({ method }, response) => method === 'eth_getBlockReceipts' && ++refused && refuse(response, 'unknown')
  await minePrices(anvil, { baseFee: gwei, prices: [2n * gwei] })
  await until({ stale: false, blocks: [{ fees: '0' }, { price: '2000000000' }] }, 'blocks')
  await expect.poll(() => refused, patiently).toBe(1)
  expect((await ask('blocks')).blocks[1]).not.toHaveProperty('fees')
})

test('visitors do not make it ask again for receipts that the node has not got', async () => {
  const { anvil, node, ask, until } = await setUp()
  let asked = 0
  node.fault = ({ method }, response) => method === 'eth_getBlockReceipts' && ++asked && response.end('{"result":null}')
  await minePrices(anvil, { baseFee: gwei, prices: [2n * gwei] })
  await until({ latest_block_number: 1 })
  for (let visit = 0; visit < 30; visit++) await ask('blocks')
  await expect.poll(() => asked, patiently).toBe(1)
})
