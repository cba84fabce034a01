import { EventEmitter, once } from 'node:events'
import { getAddress, parseEther, toQuantity } from 'ethers'
import * as v from 'valibot'
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest'
import { deployEntryPoints } from '../../../services/devnet/deployEntryPoints.ts'
import { startTestNode } from '../../../test/devnet.ts'
import { anotherEngine, connectedEngine, offlineNetwork, unlockedEngine } from '../../../test/engine.ts'
import { startNodeProxy } from '../../../test/nodeProxy.ts'
import { factoryAddress } from '../../account/index.ts'
import { networkSchema } from '../../chain/config.ts'
import { create2Deployer } from '../../chain/deterministic.ts'
import { verifierAddresses } from '../../keys/index.ts'
import { entryPoints } from '../../userop/index.ts'
import { parseTypedUrls, typedUrlsOf } from './endpoints.ts'
import { presets } from './knownChains.ts'

const base = 8453
let node
let snapshot
/** Every URL that was asked for. Only loopback ones get through. */
const contacted = []

beforeAll(async () => {
  node = await startTestNode({ chainId: base })
  await deployEntryPoints(node.signer, ['0.6'])
  snapshot = await anvil('evm_snapshot')
  const realFetch = fetch
  vi.stubGlobal('fetch', (url, init) => {
    contacted.push(String(url))
    return new URL(url).hostname === '127.0.0.1' ? realFetch(url, init) : Promise.reject(new TypeError('Blocked'))
  })
})
afterAll(() => node.stop())

const anvil = (method, ...params) => node.signer.provider.send(method, params)
const outside = () => contacted.filter((url) => new URL(url).hostname !== '127.0.0.1')

function startBundler({ chainId = base, served = [entryPoints['0.6']] } = {}) {
  const results = { eth_chainId: toQuantity(chainId), eth_supportedEntryPoints: served }
  return startNodeProxy(node.nodeUrl, ({ method }, response) =>
    response.end(JSON.stringify({ result: results[method] })),
  )
}

async function walletOnBareChain(nodeUrl = node.nodeUrl) {
  onTestFinished(async () => {
    await anvil('evm_revert', snapshot)
    snapshot = await anvil('evm_snapshot')
  })
  const networks = [{ ...offlineNetwork, chainId: base, nodeUrl }]
  const wallet = await unlockedEngine({ networks })
  const payer = wallet.state.value.keys[0].id
  return { ...wallet, networks, payer, fund: () => anvil('anvil_setBalance', payer, toQuantity(parseEther('1'))) }
}

async function removeDeployer() {
  await anvil('anvil_setCode', create2Deployer, '0x')
  await anvil('anvil_setNonce', create2Deployer, '0x0')
}

test('every preset is a valid network, with checksummed tokens', () => {
  expect(presets.map(({ chainId }) => chainId)).toEqual([1, 8453, 10, 1689, 994873017, 11155111, 689, 1946])
  for (const preset of presets) {
    const network = v.parse(networkSchema, { bundlerUrl: preset.nodeUrl, ...preset })
    expect(typedUrlsOf(parseTypedUrls(typedUrlsOf(network)))).toEqual(typedUrlsOf(network))
    const addresses = [...(preset.tokens ?? []).map(({ address }) => address), ...(preset.unreadTokens ?? [])]
    expect(addresses.map((address) => getAddress(address))).toEqual(addresses)
  }
})

test('a site that adds or switches to a preset gets the preset, which is not contacted before it is picked', async () => {
  const { page, dapp, approval, approve, commands, state } = await connectedEngine()
  await commands.checkAccounts()
  const switching = [{ chainId: toQuantity(base) }]
  await expect(
    dapp({ origin: 'https://stranger.example' }).request('wallet_switchEthereumChain', switching),
  ).rejects.toMatchObject({ code: 4902 })

  const offer = { chainId: '0x79a', chainName: 'Game', rpcUrls: ['https://node.example'] }
  const refusal = expect(page.request('wallet_addEthereumChain', [offer])).rejects.toMatchObject({ code: 4001 })
  expect(await approval()).toMatchObject({
    isPreset: true,
    network: { name: 'Soneium Minato', nodeUrl: 'https://rpc.minato.soneium.org/', bundlerUrl: '' },
  })
  await expect(approve()).rejects.toThrow("Enter a bundler's address")
  await commands.rejectAll()
  await refusal

  const switched = page.request('wallet_switchEthereumChain', switching)
  await approve({ nodeUrl: node.nodeUrl, bundlerUrl: await startBundler() })
  expect(await switched).toBeNull()
  expect(await page.request('eth_chainId')).toBe(toQuantity(base))
  expect(state.value.networks[1]).toMatchObject({ name: 'Base', tokens: [{ symbol: 'USDC' }, { symbol: 'WETH' }] })
  await commands.checkAccounts()
  expect(outside()).toEqual([])
})

test('adding checks the chain of each node and bundler, and the EntryPoint', async () => {
  const { commands, state } = await unlockedEngine()
  const good = { nodes: node.nodeUrl, bundlers: await startBundler(), explorer: '' }
  const add = (urls, fields) =>
    commands.addNetwork({ chainId: base, name: 'Mine', currency: 'X', urls: { ...good, ...urls }, ...fields })
  const elsewhere = await startBundler({ chainId: 5 })
  for (const [urls, fields, cause] of [
    [{}, { chainId: 7 }, /The node at .* is on chain 8453, not 7/],
    [{ nodes: `${node.nodeUrl}\n${elsewhere}` }, {}, /The node at .* is on chain 5, not 8453/],
    [{ bundlers: elsewhere }, {}, /The bundler at .* is on chain 5, not 8453/],
    [{ bundlers: node.nodeUrl }, {}, 'is not a bundler'],
    [
      { bundlers: await startBundler({ served: [factoryAddress] }) },
      {},
      'serves no EntryPoint that the account accepts',
    ],
    [{ bundlers: await startBundler({ served: [entryPoints['0.8']] }) }, {}, 'v0.8, which this chain does not have'],
    [{ nodes: 'node.example' }, {}, "The node's address must begin with https://"],
    [{ explorer: 'javascript:alert(1)' }, {}, "The explorer's address must begin with https://"],
    [{}, { chainId: 7, name: 'ethereum' }, 'Another chain is called ethereum'],
    [{}, { chainId: 7, name: 'Εthereum.' }, 'Another chain is called'],
    [{}, { chainId: 7, name: ' ' }, 'name must have 1 to 60 characters'],
    [{}, { chainId: 31337 }, 'already, as Offline'],
  ]) {
    await expect(add(urls, fields)).rejects.toThrow(cause)
  }
  expect(state.value.networks).toHaveLength(1)

  await add({ bundlers: await startBundler({ served: [entryPoints['0.8'], entryPoints['0.6']] }) })
  expect(state.value.network).toMatchObject({ name: 'Base', currency: 'ETH', entryPoint: '0.6' })
})

test("a configured network's URLs can be edited, and go back to the default while that is down", async () => {
  const configured = { ...offlineNetwork, chainId: base, explorerUrl: 'https://explorer.example/' }
  const wallet = await connectedEngine({ networks: [configured] })
  const urls = { nodes: node.nodeUrl, bundlers: await startBundler(), explorer: '' }
  await expect(wallet.commands.editNetwork(base, { ...urls, bundlers: node.nodeUrl })).rejects.toThrow('not a bundler')
  await wallet.commands.editNetwork(base, urls)
  const restarted = await anotherEngine(wallet, [configured])
  expect(await restarted.page.request('eth_getBalance', [wallet.account, 'latest'])).toBe('0x0')
  expect(restarted.state.value.network.explorerUrl).toBeUndefined()
  await wallet.commands.editNetwork(base, typedUrlsOf(configured))
  expect(wallet.state.value.networks).toEqual([configured])
})

test('what a replaced node says of the factory counts no more, even if it answers late', async () => {
  const steps = new EventEmitter()
  const { commands, state } = await walletOnBareChain(
    await startNodeProxy(node.nodeUrl, async ({ method, params }, response) => {
      if (method !== 'eth_getCode' || params[0].toLowerCase() !== factoryAddress.toLowerCase()) return
      steps.emit('asked')
      await once(steps, 'replaced')
      response.end(JSON.stringify({ result: '0x01' }))
    }),
  )
  const checking = commands.checkAccounts()
  await once(steps, 'asked')
  await commands.editNetwork(base, { nodes: node.nodeUrl, bundlers: await startBundler(), explorer: '' })
  steps.emit('replaced')
  await checking
  await commands.checkAccounts()
  expect(state.value.factory).toBe('missing')
})

test("the deployer's creator is not paid twice", async () => {
  const wallet = await walletOnBareChain(
    await startNodeProxy(node.nodeUrl, ({ method, params }, response) => {
      if (method !== 'eth_sendRawTransaction' || !params[0].endsWith('2222')) return
      response.end(JSON.stringify({ error: { code: -32000, message: 'insufficient funds for the data fee' } }))
    }),
  )
  await Promise.all([removeDeployer(), wallet.fund()])
  const plan = await wallet.commands.planDeployment(base)
  for (const _ of [1, 2]) await expect(wallet.commands.deployNext(base, plan)).rejects.toThrow('the data fee')
  expect(BigInt(await anvil('eth_getBalance', plan.creator.address, 'latest'))).toBe(parseEther('0.01'))
})

test("the wallet's key deploys the missing deployer, verifiers and factory for no more than was shown", async () => {
  const wallet = await walletOnBareChain()
  const { commands, state } = wallet
  await removeDeployer()
  expect(state.value.factory).toBe('unknown')
  await commands.checkAccounts()
  expect(state.value.factory).toBe('missing')
  expect((await commands.planDeployment(base)).payer).toEqual({ address: wallet.payer, canPay: false })

  expect(await commands.canUseBls(base)).toBe(false)

  await wallet.fund()
  const plan = await commands.planDeployment(base)
  expect(plan.steps.map(({ name }) => name)).toEqual([
    'CREATE2 deployer',
    'Passkey verifier',
    'Group verifier',
    'BLS gateway',
    'Account factory',
  ])
  // A step that is repeated after an interruption sends nothing.
  for (const step of plan.steps.toSpliced(1, 0, plan.steps[0], plan.steps[1])) {
    await commands.deployNext(base, { ...plan, steps: [step] })
  }
  expect(await anvil('eth_getTransactionCount', wallet.payer, 'latest')).toBe('0x5')
  expect(parseEther('1') - BigInt(await anvil('eth_getBalance', wallet.payer, 'latest'))).toBeLessThan(plan.cost)
  for (const address of Object.values(verifierAddresses))
    expect(await anvil('eth_getCode', address, 'latest')).not.toBe('0x')
  expect(state.value.factory).toBe('present')
  expect(await commands.canUseBls(base)).toBe(true)
  expect((await anotherEngine(wallet, wallet.networks)).state.value.factory).toBe('present')
})

test('another wallet can send every step', async () => {
  const { commands, approval, approve, state } = await walletOnBareChain()
  await removeDeployer()
  async function send(transaction) {
    const hash = await anvil('eth_sendTransaction', { from: node.signer.address, ...transaction })
    await vi.waitUntil(() => anvil('eth_getTransactionReceipt', hash), { timeout: 30_000 })
  }
  await anvil('anvil_impersonateAccount', node.signer.address)
  const plan = await commands.planDeployment(base)
  await expect(commands.deployNext(base, plan)).rejects.toThrow('has not been paid yet')
  await send({ to: plan.creator.address, value: toQuantity(plan.creator.lacks) })
  await commands.deployNext(base, plan)
  for (const step of plan.steps.slice(1)) {
    const deploying = commands.deployNext(base, { ...plan, steps: [step] })
    const { to, data } = await approval()
    await send({ to, data })
    await Promise.all([approve(), deploying])
  }
  expect(state.value.factory).toBe('present')
})

test('nothing is paid for a deployer that the node refuses, nor sent behind a pending transaction', async () => {
  const message = 'only replay-protected (EIP-155) transactions allowed over RPC'
  const wallet = await walletOnBareChain(
    await startNodeProxy(node.nodeUrl, ({ method, params }, response) => {
      if (method !== 'eth_sendRawTransaction' || !params[0].endsWith('2222')) return
      response.end(JSON.stringify({ error: { code: -32000, message } }))
    }),
  )
  await Promise.all([removeDeployer(), wallet.fund()])
  const plan = await wallet.commands.planDeployment(base)
  await expect(wallet.commands.deployNext(base, plan)).rejects.toThrow(message)
  expect(await anvil('eth_getTransactionCount', wallet.payer, 'pending')).toBe('0x0')

  await anvil('evm_setAutomine', false)
  await anvil('anvil_impersonateAccount', wallet.payer)
  await anvil('eth_sendTransaction', { from: wallet.payer, to: wallet.payer })
  await expect(wallet.commands.deployNext(base, plan)).rejects.toThrow('still on its way')
})
