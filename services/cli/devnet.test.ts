import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { Contract, parseEther } from 'ethers'
import { expect, onTestFinished, test } from 'vitest'
import { fetchConfig } from '../../sdk/chain/index.ts'
import { entryPoints } from '../../sdk/userop/index.ts'
import { installCommand, type RunningCommand, refusal } from '../../test/command.ts'
import { freePorts } from '../../test/freePorts.ts'
import { descendants, stillRunning } from '../../test/processTree.ts'
import { NodeProvider } from '../deploy/NodeProvider.ts'
import { readChainFile } from '../devnet/chainFile.ts'
import { devnetKey } from '../devnet/devnetKeys.ts'
import { devnetNetwork } from '../devnet/devnetNetwork.ts'

const DAY = 86_400
const patiently = { timeout: 30_000 }

async function setUp() {
  const command = await installCommand()
  const { ports, env } = await freePorts()
  const network = devnetNetwork(ports)
  const provider = new NodeProvider(network.nodeUrl, network.chainId)
  onTestFinished(() => provider.destroy())
  const user = devnetKey('user').connect(provider)
  const entryPoint = new Contract(entryPoints['0.7'], ['function depositTo(address) payable'], user)

  async function start(): Promise<RunningCommand> {
    const devnet = command.start(['devnet'], env)
    await devnet.ready()
    return devnet
  }
  /** Mines a transaction that logs, and returns its hash. */
  async function deposit(): Promise<string> {
    return (await (await entryPoint.getFunction('depositTo')(user, { value: 1n })).wait()).hash
  }
  async function history(): Promise<unknown> {
    const numbers = Array.from({ length: (await provider.getBlockNumber()) + 1 }, (_, n) => `0x${n.toString(16)}`)
    const each = (method: string, ...rest: unknown[]) => numbers.map((n) => provider.send(method, [n, ...rest]))
    return Promise.all([
      ...each('eth_getBlockByNumber', true),
      ...each('eth_getBlockReceipts'),
      provider.send('eth_getLogs', [{ fromBlock: '0x0' }]),
      provider.getBalance(user),
    ])
  }
  async function mine(): Promise<number> {
    await provider.send('evm_mine', [])
    return (await provider.getBlock('latest'))?.timestamp ?? 0
  }
  async function askOracle(): Promise<unknown> {
    return (await fetch(`http://127.0.0.1:${ports.gasOracle}`)).json()
  }
  const home = join(command.folder, '.sparekey')
  return { command, home, ports, env, network, provider, start, deposit, history, mine, askOracle }
}

// A start takes many seconds, and the first on a home the most, so each test makes several checks.
test('it prints where everything is, every config follows the ports, and a second on its home is refused', async () => {
  const { command, home, ports, network, start, deposit, askOracle } = await setUp()
  const { pid, ready } = await start()
  const output = await ready()
  const hostUrl = `http://localhost:${ports.host}`
  const sampleDappUrl = `http://localhost:${ports.dapp}`
  const extension = join(command.folder, 'dist/extension')
  for (const place of [
    hostUrl,
    sampleDappUrl,
    extension,
    network.nodeUrl,
    network.bundlerUrl,
    network.paymaster?.url,
    network.aggregatorUrl,
    `http://127.0.0.1:${ports.gasOracle}`,
  ]) {
    expect(output).toContain(place)
  }
  expect(output).toMatch(/\nReady\n$/)

  const [, admin, password] = /(\S+\/admin) .*password (\w+)/.exec(output) ?? []
  const login = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify({ password }) }
  expect((await fetch(`${admin}/api/logIn`, login)).status).toBe(200)
  expect((await fetch(`${network.aggregatorUrl}/health`)).status).toBe(200)

  const config = { version: 1, hostUrl, sampleDappUrl, networks: [network] }
  expect(await fetchConfig(`${hostUrl}/config.json`)).toEqual(config)
  expect(JSON.parse(readFileSync(join(extension, 'config.json'), 'utf8'))).toEqual(config)
  expect(await askOracle()).toHaveProperty('percentile_50')

  expect(await command.start(['devnet'], (await freePorts()).env).ended).toEqual(
    refusal(`Another devnet (process ${pid}) uses ${home}; stop it or set SPAREKEY_HOME to another folder.`),
  )
  expect(existsSync(join(home, 'devnet.lock'))).toBe(true)
  await deposit()
})

test('Ctrl-C, SIGTERM and SIGHUP each stop everything and lose nothing, not even time moved ahead', {
  timeout: 240_000,
}, async () => {
  const now = Math.floor(Date.now() / 1000)
  const { home, provider, start, deposit, history, mine, askOracle } = await setUp()
  let devnet = await start()
  expect(await mine()).toBeGreaterThanOrEqual(now)
  await provider.send('evm_increaseTime', [30 * DAY])
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    const children = descendants(devnet.pid)
    await deposit()
    const last = await mine()
    await provider.send('anvil_setBalance', [devnetKey('user').address, `0x${parseEther('7').toString(16)}`])
    const before = await history()
    process.kill(-devnet.pid, signal)

    expect(await devnet.ended).toMatchObject({ code: 0, stderr: '' })
    expect(stillRunning(children)).toEqual([])
    expect(readdirSync(home)).toEqual(['chain.json', 'devnet-aggregator', 'devnet-paymaster'])
    devnet = await start()
    expect(await history()).toEqual(before)
    expect(await askOracle()).toMatchObject({ number_of_blocks: (await provider.getBlockNumber()) + 1 })
    expect(await mine()).toBeGreaterThanOrEqual(last)
    await expect.poll(mine, patiently).toBeGreaterThan(last)
    expect(await mine()).toBeLessThan(last + DAY)
  }
})

test('whichever process is killed, none remains and the saved blocks do', { timeout: 240_000 }, async () => {
  const { home, provider, start, deposit } = await setUp()
  const devnet = await start()
  const children = descendants(devnet.pid)
  expect(children).not.toEqual([])
  const hash = await deposit()
  await expect.poll(async () => (await readChainFile(join(home, 'chain.json')))?.includes(hash), patiently).toBe(true)
  process.kill(devnet.pid, 'SIGKILL')

  await expect.poll(() => stillRunning(children), patiently).toEqual([])

  for (const [name, pattern] of [
    ['The node (anvil)', /^(?!.*tether).*anvil/],
    ['The bundler (Alto)', /^(?!.*tether).*alto\.js/],
    ['The bundler (Alto)', /tether.*alto\.js/],
  ] as const) {
    const { pid, ended } = await start()
    expect((await provider.getTransactionReceipt(hash))?.logs).toHaveLength(1)
    const parts = descendants(pid)
    process.kill(parts.find(({ command }) => pattern.test(command))?.pid as number, 'SIGKILL')
    const stderr = `${name} stopped unexpectedly (ended by SIGKILL).\n`
    expect(await ended, `${pattern}`).toMatchObject({ code: 1, stderr })
    await expect.poll(() => stillRunning(parts), patiently).toEqual([])
  }
})

test('Ctrl-C during the start leaves nothing running', async () => {
  const { command, env, home } = await setUp()
  const devnet = command.start(['devnet'], env)
  await expect.poll(() => descendants(devnet.pid).length, patiently).toBeGreaterThan(1)
  const children = descendants(devnet.pid)
  process.kill(-devnet.pid, 'SIGINT')
  expect(await devnet.ended).toMatchObject({ code: 0, stderr: '' })
  expect(stillRunning(children)).toEqual([])
  expect(existsSync(join(home, 'devnet.lock'))).toBe(false)
})

test('a save that fails is reported and keeps the previous file', async () => {
  const { home, start, deposit } = await setUp()
  const path = join(home, 'chain.json')
  const first = await start()
  process.kill(first.pid)
  await first.ended
  const saved = readFileSync(path)
  mkdirSync(`${path}.tmp`)

  const second = await start()
  await deposit()
  process.kill(second.pid)
  expect(await second.ended).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(`could not be saved to ${path}`),
  })
  expect(readFileSync(path).equals(saved)).toBe(true)
})
