import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { parseEther, Wallet } from 'ethers'
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest'
import { factoryAddress } from '../../sdk/account/index.ts'
import { type Address, createNodeClient, type Hex } from '../../sdk/chain/index.ts'
import { createBundlerClient, entryPoints, type Operation, type Route } from '../../sdk/userop/index.ts'
import { fundedBlsAccounts, receiptsOf, setBalance, signedTransfers } from '../../test/aggregator.ts'
import { installCommand, type RunningCommand, refusal } from '../../test/command.ts'
import { startTestNode, type TestNode } from '../../test/devnetNode.ts'
import { freePort } from '../../test/freePorts.ts'
import { startNodeProxy } from '../../test/nodeProxy.ts'
import { deployDevnet } from '../devnet/deployDevnet.ts'

let chain: TestNode

beforeAll(async () => {
  chain = await startTestNode()
  await deployDevnet(chain.nodeUrl)
})
afterAll(() => chain?.stop())

test('killed with operations waiting, before a send and after one, it sends one transaction with all of them', async () => {
  const { start, folder } = await installCommand()
  const { provider } = chain.signer
  const key = Wallet.createRandom()
  await setBalance(chain, key.address as Address, parseEther('1'))
  let [losesSends, sends] = [true, 0]
  const nodeUrl = await startNodeProxy(chain.nodeUrl, ({ method }, response) => {
    if (method !== 'eth_sendRawTransaction') return
    if (!losesSends) return void sends++
    process.kill(running.pid, 'SIGKILL')
    response.destroy()
  })
  const port = await freePort()
  const env = { ETHEREUM_URL: nodeUrl, SPAREKEY_AGGREGATOR_KEY: key.privateKey, SPAREKEY_AGGREGATOR_PORT: `${port}` }
  const run = (maxAge: string): RunningCommand => start(['aggregator', '--max-age', maxAge, '--interval', '0.05'], env)
  async function kill(): Promise<void> {
    process.kill(running.pid, 'SIGKILL')
    await running.ended
  }
  const bundler = createBundlerClient(`http://127.0.0.1:${port}`)
  const route: Route = { node: createNodeClient(chain.nodeUrl), bundler, chainId: 31337, version: '0.7' }

  let running = run('3600')
  expect(await running.ready()).toContain(`http://127.0.0.1:${port}`)
  expect((await run('3600').ended).stderr).toContain(`Another aggregator (process ${running.pid})`)
  const operations = await signedTransfers(route, await fundedBlsAccounts(chain, 2), key.address as Address)
  const hashes: Hex[] = await Promise.all(operations.map((operation: Operation) => bundler.send(operation, '0.7')))
  await kill()

  running = run('0')
  await running.ended

  losesSends = false
  await provider.send('evm_setAutomine', [false])
  onTestFinished(() => provider.send('evm_setAutomine', [true]))
  running = run('0')
  await vi.waitFor(async () => expect(await provider.getTransactionCount(key, 'pending')).toBe(1), { timeout: 60_000 })
  await kill()

  running = run('0')
  await running.ready()
  expect(await bundler.getOperation(hashes[0] as Hex)).toMatchObject({ operation: operations[0] })
  await provider.send('evm_mine', [])
  expect(await receiptsOf(route, hashes)).toMatchObject([{ success: true }, { success: true }])
  expect(sends).toBe(1)
  process.kill(running.pid)
  expect(await running.ended).toMatchObject({ code: 0, stderr: '' })

  const path = join(folder, '.sparekey/aggregator/books.json')
  writeFileSync(path, '{"version":2}')
  expect(await run('0').ended).toEqual(refusal(`${path} was saved by a newer Sparekey; upgrade to run it.`))
  expect(readFileSync(path, 'utf8')).toBe('{"version":2}')
})

test('what keeps it from starting is named', async () => {
  const { start } = await installCommand()
  const old = await startTestNode({ chainId: 1689, hardfork: 'cancun' })
  onTestFinished(old.stop)
  const { address, privateKey } = Wallet.createRandom()
  const down = `http://127.0.0.1:${await freePort()}`
  const withoutFactory = await startNodeProxy(chain.nodeUrl, ({ method, params }, response) => {
    if (method === 'eth_getCode' && params[0] === factoryAddress) response.end('{"jsonrpc":"2.0","id":1,"result":"0x"}')
  })
  const cases: [string, string, string[], string][] = [
    [down, privateKey, [], `The node at ${down} cannot be reached; check that it is running.`],
    [
      down.replace('//', '//user:SECRET@'),
      privateKey,
      [],
      "The node's URL cannot hold a user name or a password; put a proxy that adds them before the node.",
    ],
    [down, privateKey, ['--max-pool', '2', '--shared-by', '3'], '--shared-by must be a whole number from 1 to 2.'],
    [down, privateKey, ['--bundle-size', '0'], '--bundle-size must be a whole number from 1 to 40.'],
    [
      old.nodeUrl,
      old.signer.privateKey,
      [],
      `The key, ${old.signer.address}, is from the devnet's public phrase; on chain 1689 use a secret key.`,
    ],
    [
      old.nodeUrl,
      privateKey,
      [],
      'Chain 1689 lacks the BLS12-381 precompiles (EIP-2537), so no bundle can be verified there.',
    ],
    [withoutFactory, privateKey, [], `Chain 31337 has no factory at ${factoryAddress}; run sparekey deploy.`],
    [
      chain.nodeUrl,
      privateKey,
      ['--paymaster', entryPoints['0.7']],
      `${entryPoints['0.7']} is not this release's Sparekey paymaster, and no other kind is safe to take.`,
    ],
    [
      chain.nodeUrl,
      privateKey,
      [],
      `The key ${address} holds nothing on chain 31337; send it funds to advance the bundles' gas.`,
    ],
  ]
  for (const [url, key, args, sentence] of cases) {
    const env = { ETHEREUM_URL: url, SPAREKEY_AGGREGATOR_KEY: key }
    expect(await start(['aggregator', '--port', '0', ...args], env).ended).toEqual(refusal(sentence))
  }
})

test('Ctrl-C ends a start that waits for a silent node', async () => {
  const { start } = await installCommand()
  const nodeUrl = await startNodeProxy(chain.nodeUrl, () => {
    process.kill(waiting.pid, 'SIGINT')
    return new Promise(() => {})
  })
  const waiting = start(['aggregator', '--port', '0'], {
    ETHEREUM_URL: nodeUrl,
    SPAREKEY_AGGREGATOR_KEY: Wallet.createRandom().privateKey,
  })
  expect(await waiting.ended).toEqual({ code: 0, stdout: '', stderr: '' })
})
