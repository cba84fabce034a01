import { readFileSync } from 'node:fs'
import { AbiCoder, concat, id, Wallet, ZeroHash } from 'ethers'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { sparekeyAccount } from '../../sdk/account/index.ts'
import { createNodeClient, type Hex } from '../../sdk/chain/index.ts'
import { keyFromPrivateKey } from '../../sdk/keys/index.ts'
import { entryPointContract } from '../../sdk/userop/entryPoint.ts'
import { handleOpsCall, hashOperation, preparePlainOperation } from '../../sdk/userop/index.ts'
import { startTestNode, type TestNode } from '../../test/devnetNode.ts'
import { type Row, startTestInflux, type TestInflux } from '../../test/influx.ts'
import { startInflux2StandIn, startInfluxProxy } from '../../test/influxFronts.ts'
import { column, eventually, expectMirror, now, startChain } from '../../test/monitoredChain.ts'
import { startNodeProxy } from '../../test/nodeProxy.ts'
import { deployDevnet } from '../devnet/deployDevnet.ts'
import { openInflux1 } from './influx/openInflux1.ts'
import { openInflux2 } from './influx/openInflux2.ts'
import { type MonitorOptions, runMonitor } from './runMonitor.ts'

let influx: TestInflux
beforeAll(async () => {
  influx = await startTestInflux()
})
afterAll(() => influx?.stop())

type Watching = { warnings: string[]; reaches(block: number): Promise<void>; stop(): Promise<void> }

async function startMonitor(
  chain: TestNode,
  database: string,
  more: Partial<MonitorOptions> & { url?: string } = {},
): Promise<Watching> {
  const controller = new AbortController()
  const warnings: string[] = []
  let reached: bigint | undefined
  const running = runMonitor({
    nodeUrl: chain.nodeUrl,
    influx: await openInflux1({ url: more.url ?? influx.url, database, ...influx.login }),
    intervalMs: 10,
    signal: controller.signal,
    warn: (sentence) => warnings.push(sentence),
    onReady() {},
    onWritten({ last, complete }) {
      reached = complete ? last : undefined
    },
    ...more,
  })
  function stop(): Promise<void> {
    controller.abort()
    return running
  }
  // A refusal at the start comes out of `reaches`.
  onTestFinished(() => stop().catch(() => {}))
  const reaches = (block: number): Promise<void> =>
    Promise.race([running, eventually(() => expect(reached, warnings.join('\n')).toBe(BigInt(block)))])
  return { warnings, reaches, stop }
}

async function runOnce(chain: TestNode, database: string, more?: Partial<MonitorOptions>): Promise<string[]> {
  const monitor = await startMonitor(chain, database, more)
  await monitor.reaches(Number(await createNodeClient(chain.nodeUrl).blockNumber()))
  await monitor.stop()
  return monitor.warnings
}

test("the five known queries, and each of the dashboard's, give the chain's figures", async () => {
  const chain = await startChain()
  // Of 1,000 block times: 500 of 0 s, 250 of 1 s, 150 of 2 s, 80 of 3 s, 10 of 4 s, 9 of 5 s, and one of 6 s.
  const runs = [500, 250, 150, 80, 10, 9, 1]
  await chain.mine(0, 5, 3, 2)
  await chain.mine(0, 7)
  for (const [seconds, count] of runs.entries()) {
    await chain.send('anvil_setBlockTimestampInterval', seconds)
    await chain.send('anvil_mine', count - (seconds === 0 ? 2 : 0))
  }
  const database = await influx.createDatabase()
  await runOnce(chain, database, { fromBlock: 0n })
  const times = runs.flatMap((count, seconds) => Array(count).fill(seconds))
  expect(times).toHaveLength(1000)

  const values = (rows: Row[]): unknown[][] =>
    rows.map(({ time: _, chain_id: __, entry_point: ___, ...rest }) => Object.values(rest))
  const ask = async (query: string): Promise<unknown[][]> => values(await influx.query(database, query))
  const checks = {
    prices: (rows: unknown[][]) => expect(rows.flat()).toEqual([5, 3, 2, 7]),
    fees: (rows: unknown[][]) => expect(rows.at(-1)?.[0]).toBeCloseTo(17 * 21_000e-9, 15),
    latest(rows: unknown[][]) {
      const known = rows.filter(([number]) => number !== null)
      expect(known.slice(0, 2)).toEqual([
        [500, 0],
        [501, 1],
      ])
      expect(known[251]).toEqual([750, 1])
      expect(known[252]).toEqual([751, 2])
    },
    times: (rows: unknown[][]) => expect(rows.flat()).toEqual(times),
  }
  checks.prices(await ask('SELECT "gas_price_nanoeth" FROM "transaction" WHERE time >= now() - 15m'))
  checks.fees(
    await ask(
      'SELECT sum("gas_cost_total_eth") FROM "transaction" WHERE time >= now() - 15m GROUP BY time(1s) fill(previous)',
    ),
  )
  checks.latest(
    await ask(
      'SELECT last("number"), last("since_previous_block_seconds") FROM "block" WHERE time >= now() - 15m GROUP BY time(1s) fill(previous)',
    ),
  )
  expect(
    await ask('SELECT percentile("since_previous_block_seconds", 99.9) FROM "block" WHERE time >= now() - 24h'),
  ).toEqual([[5]])
  checks.times(await ask('SELECT "since_previous_block_seconds" FROM "block" WHERE time >= now() - 24h'))

  const [prices, fees, latest, ...rest] = await Promise.all(dashboardQueries().slice(0, -1).map(ask))
  checks.prices(prices ?? [])
  checks.fees(fees ?? [])
  checks.latest(latest ?? [])
  checks.times(rest.pop() ?? [])
  expect(rest.flat(2)).toEqual([0, 1, 2, 3, 4, 5])
  expect(
    dashboardQueries()
      .join()
      .match(/[\d.]+(?=\) FROM)/g),
  ).toEqual(['50', '75', '90', '98', '99', '99.9'])
  expect(await influx.query(database, 'SHOW SERIES')).toHaveLength(3)
})

/** The last is that of the operations. */
function dashboardQueries(): string[] {
  const text = readFileSync(new URL('deploy/dashboards/monitor.json', import.meta.url), 'utf8')
  const { panels }: { panels: { targets: { query: string }[] }[] } = JSON.parse(text)
  return panels.flatMap(({ targets }) => targets.map(({ query }) => query))
}

test('operations of all three EntryPoints are written, and the same event from another contract is not', async () => {
  const chain = await startTestNode({ args: ['--timestamp', `${now() - 600}`] })
  onTestFinished(() => chain.stop())
  const { signer } = chain
  const { factory } = (await deployDevnet(chain.nodeUrl, undefined, 31337)).contracts
  const node = createNodeClient(chain.nodeUrl)
  const fromBlock = (await node.blockNumber()) + 1n
  const expected: Row[] = []
  // It approves every operation, with no context.
  const paymaster = Wallet.createRandom().address as Hex
  await signer.provider.send('anvil_setCode', [paymaster, '0x60405f5260605ff3'])
  const sponsor = { paymaster, paymasterVerificationGasLimit: 100_000n, paymasterPostOpGasLimit: 0n }
  for (const version of ['0.6', '0.7', '0.8'] as const) {
    const key = keyFromPrivateKey(id(version) as Hex)
    const account = sparekeyAccount({ factory, firstOwner: key.id, index: 0n }, key)
    const route = { node, version, chainId: 31337 }
    // The account has no ether, so a payment fails. And at a price of zero an operation may claim any gas.
    const calls = [{ to: key.id, value: version === '0.7' ? 1n : 0n, data: '0x' as Hex }]
    const intent = { ...account, sender: account.address, callData: account.encodeCalls(calls) }
    const plain = await preparePlainOperation(route, intent)
    const operation = { ...plain, ...(version === '0.8' && sponsor), preVerificationGas: 2n ** 100n }
    const signature = await account.sign(operation, route)
    const sent = await signer.sendTransaction({ ...handleOpsCall({ ...operation, signature }, version), gasLimit: 5e6 })
    await sent.wait()
    expected.push({
      entry_point: version,
      hash: hashOperation(operation, route),
      transaction_hash: sent.hash,
      sender: account.address.toLowerCase(),
      paymaster: version === '0.8' ? paymaster.toLowerCase() : null,
      success: version !== '0.7',
      gas_used: 2 ** 100,
      gas_cost_total_eth: 0,
    })
  }
  // It logs its first four words as topics, and the next four as data.
  const forger = Wallet.createRandom().address
  await signer.provider.send('anvil_setCode', [forger, '0x608060805f376060356040356020355f3560805fa4'])
  const words = AbiCoder.defaultAbiCoder().encode(['uint256', 'bool', 'uint256', 'uint256'], [0, true, 1, 1])
  const data = concat([entryPointContract.eventTopic('UserOperationEvent'), ZeroHash, ZeroHash, ZeroHash, words])
  expect((await (await signer.sendTransaction({ to: forger, data })).wait())?.logs).toHaveLength(1)

  const database = await influx.createDatabase()
  await runOnce(chain, database, { fromBlock })
  expect(await influx.query(database, 'SELECT * FROM user_operation')).toMatchObject(expected)
  expect(await column(influx, database, 'SELECT * FROM block', 'user_operation_count')).toEqual([1, 1, 1, 0])
  const charted = (await influx.query(database, dashboardQueries().at(-1) ?? '')).filter(({ count }) => count)
  expect(charted).toMatchObject(expected.map(({ entry_point }) => ({ entry_point, count: 1 })))
})

test('an earlier first block adds the very points that one run would have written', async () => {
  const chain = await startChain()
  await chain.mine(1, 2, 2)
  await chain.mine(0, 3)
  await chain.send('anvil_mine', 230)
  await chain.mine(0, 4, 4)
  const [whole, pieces] = [await influx.createDatabase(), await influx.createDatabase()]
  await runOnce(chain, pieces)
  await expectMirror(influx, chain, pieces, 233)
  await chain.mine(0, 5)
  for (const fromBlock of [234n, 225n, 0n]) await runOnce(chain, pieces, { fromBlock })
  await runOnce(chain, whole, { fromBlock: 0n })
  await expectMirror(influx, chain, pieces, 0)
  const all = 'SELECT * FROM block, "transaction"'
  expect(await influx.query(pieces, all)).toEqual(await influx.query(whole, all))
})

test("a reorg removes what it undid, also while stopped or past the first block, and no other chain's points", async () => {
  const [chain, other] = await Promise.all([startChain(), startChain({ chainId: 5, hardfork: 'berlin' })])
  const database = await influx.createDatabase()
  for (const seconds of [0, 1, 1, 9]) await other.mine(seconds, 8, 6)
  await runOnce(other, database, { fromBlock: 1n })

  const atGenesis = await chain.send('evm_snapshot')
  await chain.mine(1, 2)
  await chain.mine(1, 2)
  const early = await chain.send('evm_snapshot')
  await chain.mine(0, 3, 3)
  const late = await chain.send('evm_snapshot')
  await chain.mine(0, 4, 4, 4)
  await chain.mine(7, 4)
  const monitor = await startMonitor(chain, database, { fromBlock: 2n })
  await monitor.reaches(5)
  await chain.send('evm_revert', late)
  await chain.mine(0, 5)
  await monitor.reaches(4)
  await monitor.stop()
  expect(monitor.warnings).toContain('A reorg undid blocks. Writing again from block 4.')
  await expectMirror(influx, chain, database, 2)

  for (const snapshot of [early, atGenesis]) {
    await chain.send('evm_revert', snapshot)
    for (const seconds of [0, 2, 0]) await chain.mine(seconds, 6)
    await runOnce(chain, database)
    await expectMirror(influx, chain, database, 2)
  }

  const begunAnew = await startChain({ age: 700 })
  await begunAnew.mine(1, 9)
  await runOnce(chain, database, { fromBlock: 0n })
  await expect(runOnce(begunAnew, database)).rejects.toThrow('pass --replace-chain')
  await expectMirror(influx, chain, database, 0)
  await runOnce(begunAnew, database, { replaceChain: true })
  await expectMirror(influx, begunAnew, database, 0)
  await expectMirror(influx, other, database, 1)
  const legacy = `SELECT * FROM "transaction" WHERE chain_id = '5' LIMIT 2`
  expect(await column(influx, database, legacy, 'gas_price_nanoeth')).toEqual([8, 6])
})

test('a chain with the same genesis block that parts further back than a reorg does deletes nothing', async () => {
  const chain = await startChain()
  for (const [fromBlock, length] of [
    [0n, 11],
    [undefined, 11],
    [1n, 501],
  ] as const) {
    const database = await influx.createDatabase()
    if (fromBlock) await chain.mine(1)
    const snapshot = await chain.send('evm_snapshot')
    await chain.mine(1, 2)
    await chain.send('anvil_mine', length - 1)
    const monitor = await startMonitor(chain, database, { fromBlock })
    await monitor.reaches(length + Number(fromBlock ?? 0))
    const written = await influx.query(database, 'SELECT * FROM block, "transaction"')
    await chain.send('evm_revert', snapshot)
    const again = await chain.send('evm_snapshot')
    await chain.mine(1, 3)
    await chain.send('anvil_mine', length - 1)
    await eventually(() => expect(monitor.warnings.join()).toContain('Nothing was deleted'))
    await monitor.stop()
    expect(await influx.query(database, 'SELECT * FROM block, "transaction"')).toEqual(written)
    await chain.send('evm_revert', again)
  }
})

test('fees for blobs and for data on L1 are written apart from those for gas', async () => {
  const chain = await startChain()
  await chain.mine(1, 2)
  const [receipt]: object[] = await chain.send('eth_getBlockReceipts', '0x1')
  const fees = { blobGasUsed: '0x20000', blobGasPrice: '0x3b9aca00', l1Fee: '0x38d7ea4c68000' }
  const nodeUrl = await startNodeProxy(chain.nodeUrl, ({ id, method }, response) => {
    if (method === 'eth_getBlockReceipts') response.end(JSON.stringify({ id, result: [{ ...receipt, ...fees }] }))
  })
  const database = await influx.createDatabase()
  await runOnce(chain, database, { nodeUrl })
  expect(await influx.query(database, 'SELECT * FROM "transaction"')).toMatchObject([
    { gas_cost_total_eth: 0.000042, blob_fee_eth: 0.000131072, l1_fee_eth: 0.001 },
  ])
})

test('outages, half-written batches and a node without block receipts leave no gap and no leftover', async () => {
  const chain = await startChain()
  const database = await influx.createDatabase()
  let fault: 'node' | 'unconfirmed' | undefined
  let askedForAll = 0
  const nodeUrl = await startNodeProxy(chain.nodeUrl, ({ method }, response) => {
    if (fault === 'node') return response.destroy()
    if (method !== 'eth_getBlockReceipts') return
    askedForAll++
    response.end(JSON.stringify({ error: { code: -32601, message: 'not found' } }))
  })
  let cuts = 0
  const url = await startInfluxProxy(influx, async (body, pass) => {
    const isHalved = body.includes('gas_price_nanoeth=3,')
    if (!isHalved && !(fault === 'unconfirmed' && body.startsWith('sparekey'))) return pass(body)
    await pass(isHalved ? body.split('\n').slice(0, 2).join('\n') : body)
    throw new Error(`Cut ${++cuts}`)
  })
  await chain.mine(1, 2, 2)
  const monitor = await startMonitor(chain, database, { nodeUrl, url, fromBlock: 1n })
  await monitor.reaches(1)

  // A block at 3 nanoeth is only ever half written. It is then undone, so the cursor never hears of it.
  const snapshot = await chain.send('evm_snapshot')
  await chain.mine(5, 3, 3, 3)
  await eventually(() => expect(cuts).toBeGreaterThan(0))
  await chain.send('evm_revert', snapshot)
  await chain.mine(1, 4)
  await monitor.reaches(2)
  await expectMirror(influx, chain, database, 1)

  for (const [index, each] of (['unconfirmed', 'node'] as const).entries()) {
    monitor.warnings.length = 0
    fault = each
    await chain.mine(1, 5, 5)
    await eventually(() => expect(monitor.warnings.join()).toContain('cannot be reached'))
    fault = undefined
    await monitor.reaches(3 + index)
    await expectMirror(influx, chain, database, 1)
  }
  expect(askedForAll).toBe(1)

  await influx.query('', `DROP DATABASE ${database}`)
  await chain.mine(1, 6)
  await eventually(() => expect(monitor.warnings.join()).toContain('database not found'))
  await influx.query('', `CREATE DATABASE ${database}`)
  await monitor.reaches(5)
  await expectMirror(influx, chain, database, 1)
})

test('blocks that a retention policy drops do not hold up the rest, and the progress outlasts them', async () => {
  const chain = await startChain({ age: 30_000 })
  const database = await influx.createDatabase('WITH DURATION 1h')
  await chain.mine(1, 2)
  expect(await runOnce(chain, database, { fromBlock: 0n })).toEqual([expect.stringContaining('are older than')])
  await chain.mine(1, 2)
  await chain.mine(29_900, 3)
  await chain.mine(1, 4)
  await runOnce(chain, database)
  await expectMirror(influx, chain, database, 3)
})

test('a bucket of 2.x is written, resumed and cut back, whatever its name', async () => {
  const chain = await startChain()
  const database = await influx.createDatabase()
  const settings = { org: 'a & b', bucket: `my "chain" \\ $\{x} & co`, token: 'c2VjcmV0==' }
  const url = await startInflux2StandIn(influx, { ...settings, database })
  const bucket = await openInflux2({ url, ...settings })
  await chain.mine(1, 2, 2)
  const snapshot = await chain.send('evm_snapshot')
  await chain.mine(0, 3, 3)
  await runOnce(chain, database, { influx: bucket, fromBlock: 1n })
  await chain.send('evm_revert', snapshot)
  for (const price of [4, 5]) await chain.mine(2, price)
  await runOnce(chain, database, { influx: bucket })
  await expectMirror(influx, chain, database, 1)
})
