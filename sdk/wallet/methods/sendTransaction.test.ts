import { once } from 'node:events'
import { getCreateAddress, Wallet } from 'ethers'
import * as v from 'valibot'
import { afterAll, beforeAll, expect, test, vi } from 'vitest'
import { revertsWith } from '../../../test/bytecode.ts'
import { startTestDevnet } from '../../../test/devnet.ts'
import { connectedEngine, fundedEngine, newEngine, password } from '../../../test/engine.ts'
import { startNodeProxy } from '../../../test/nodeProxy.ts'
import { factoryContract } from '../../account/index.ts'
import { certifyCall } from '../../as2/index.ts'
import { createNodeClient, zeroAddress } from '../../chain/index.ts'
import { entryPoints, getNonce } from '../../userop/index.ts'

let devnet
let node
beforeAll(async () => {
  devnet = await startTestDevnet()
  node = createNodeClient(devnet.nodeUrl)
})
afterAll(() => devnet.stop())

const fundedWallet = () => fundedEngine({ networks: [devnet.network] })
const someone = () => Wallet.createRandom().address

test('two sends at once both land, each as it was shown and within its fee', async () => {
  const { send, approval, approve, state } = await fundedWallet()
  const to = someone()
  const sending = [send({ to, value: '0x1' }), send({ to, value: '0x2' })]
  for (const [index, value] of [1n, 2n].entries()) {
    const { effects, price } = await approval()
    expect(effects).toEqual([{ type: 'send', to, value }])
    expect(price.createsAccount).toBe(index === 0)
    await approve()
    expect((await node.getTransactionReceipt(await sending[index])).status).toBe(1n)
    expect(state.value.activity[0].outcome.fee).toBeLessThanOrEqual(price.maxFee)
  }
  expect(await node.getBalance(to)).toBe(3n)
})

test('an empty account is told what it needs, and an approval of that stale review is refused', async () => {
  const wallet = await connectedEngine({ networks: [devnet.network] })
  const sending = wallet.page.request('eth_sendTransaction', [{ to: someone() }])
  const blocked = await wallet.approval()
  expect(blocked.price.reason).toMatch(
    /^The account holds 0 ETH; this needs up to 0\.\d+ ETH in fees\. Add funds first\.$/,
  )
  await expect(wallet.approve()).rejects.toThrow('not ready')

  await wallet.commands.getTestFunds(wallet.account, 31337)
  await expect(wallet.commands.approve(blocked.id, {})).rejects.toThrow('has changed')
  await wallet.approve()
  expect(await sending).toMatch(/^0x[0-9a-f]{64}$/)
})

test('a call that would revert cannot be approved', async () => {
  const { send, approval, commands } = await fundedWallet()
  const sending = send({ to: devnet.factory, data: factoryContract.encodeCall('createAccount', [zeroAddress, 0n]) })
  const { id, price, effects } = await approval()
  expect(effects[0].type).toBe('unknownCall')
  expect(price.reason).toMatch(/^This would fail: error 0x[0-9a-f]{8}\.$/)
  await commands.reject(id)
  await expect(sending).rejects.toMatchObject({ code: 4001 })
})

test('an operation that fails after all is reported as failed, in the answer and in its receipt', async () => {
  const { send, approval, approve, state, page, dapp } = await fundedWallet()
  const to = someone()
  const sending = send({ to, data: '0x01' }).catch((error) => error)
  await approval()
  await node.rpc('anvil_setCode', [to, revertsWith('Sold out')], v.unknown())
  await approve()
  const { code, message, data } = await sending
  expect([code, message]).toEqual([-32603, 'execution reverted: The operation failed: Sold out.'])
  expect(data.data).toMatch(/^0x08c379a0/)
  expect(state.value.activity[0].outcome.state).toBe('failed')

  const receiptFor = (asker) => asker.request('eth_getTransactionReceipt', [data.transactionHash])
  expect(await receiptFor(page)).toMatchObject({ status: '0x0', to: to.toLowerCase() })
  // The bundle succeeded, and another site is not told whose it was.
  expect(await receiptFor(dapp({ origin: 'https://other.example' }))).toMatchObject({
    status: '0x1',
    to: entryPoints['0.7'].toLowerCase(),
  })
})

test('without a recipient the account creates the contract, and the dapp learns where', async () => {
  const { send, approval, approve, page, account } = await fundedWallet()
  // Its code is its creator's address, after a zero byte: no code may begin with 0xef (EIP-3541), as an address can.
  const data = '0x335f526015600bf3'
  for (const to of [undefined, '']) {
    const sending = send({ to, data, value: '0x5' })
    expect((await approval()).effects).toEqual([{ type: 'createContract', value: 5n, bytes: 8 }])
    await approve()
    const hash = await sending
    const { contractAddress } = await page.request('eth_getTransactionReceipt', [hash])
    const transaction = await page.request('eth_getTransactionByHash', [hash])
    expect(transaction).toMatchObject({ hash, from: account.toLowerCase(), to: null, input: data, value: '0x5' })
    expect(getCreateAddress(transaction)).toBe(contractAddress)
    expect(await node.getCode(contractAddress)).toBe(`0x00${account.slice(2).toLowerCase()}`)
    expect(await node.getBalance(contractAddress)).toBe(5n)
  }
  await expect(send({ value: '0x5' })).rejects.toMatchObject({ code: -32602 })
})

test('each fee strategy prices the operation that is signed', async () => {
  const { send, approval, approve, commands, state } = await fundedWallet()
  const sending = send({ to: someone() })
  await approval()
  const pricesAt = async (fees) => {
    await commands.retry({ fees })
    return (await approval()).price.prices
  }
  const [economy, standard, fast, legacy] = [
    await pricesAt('economy'),
    await pricesAt('standard'),
    await pricesAt('fast'),
    await pricesAt('legacy'),
  ]
  expect((await approval()).price.speeds).toMatchObject({ economy, standard, fast, legacy })
  expect(economy.maxFeePerGas).toBeLessThan(standard.maxFeePerGas)
  expect(standard.maxFeePerGas).toBeLessThan(fast.maxFeePerGas)
  expect(legacy.maxPriorityFeePerGas).toBe(legacy.maxFeePerGas)

  const custom = { maxFeePerGas: 7_000_000_001n, maxPriorityFeePerGas: 7_000_000_001n }
  expect(await pricesAt(custom)).toEqual(custom)
  await Promise.all([sending, approve()])
  expect(state.value.activity[0].outcome.fee % custom.maxFeePerGas).toBe(0n)
})

test.each(['answers', 'refuses', 'keeps silent'])(
  'a node that %s about recent prices is asked once, and the review is left as it is',
  async (manner) => {
    let asked = 0
    const nodeUrl = await startNodeProxy(devnet.nodeUrl, async ({ method }, response) => {
      if (method !== 'eth_feeHistory') return
      asked++
      if (manner === 'refuses') response.end(JSON.stringify({ error: { code: -32601, message: 'Method not found' } }))
      if (manner === 'keeps silent') await once(response, 'close')
    })
    const { send, approval, commands } = await fundedEngine({ networks: [{ ...devnet.network, nodeUrl }] })
    const sending = send({ to: someone() })
    const asking = commands.recentPrices(31337)
    const { id } = await approval()
    if (manner !== 'keeps silent') {
      expect((await asking).length > 0).toBe(manner === 'answers')
      expect(await commands.recentPrices(31337)).toEqual(await asking)
    }
    await Promise.all([sending, commands.approve(id, {})])
    expect(asked).toBe(1)
  },
)

test('only an exact call to the real registry is shown as signing a file', async () => {
  const { send, state, commands } = await fundedWallet()
  const call = certifyCall({ hash: `0x${'ab'.repeat(32)}`, size: 5n })
  const variants = [call, { ...call, to: someone() }, { ...call, value: '0x1' }, { ...call, data: `${call.data}00` }]
  const sending = Promise.allSettled(variants.map(send))
  expect(state.value.approvals.map(({ effects }) => effects[0].type)).toEqual([
    'certifyFile',
    'unknownCall',
    'unknownCall',
    'notaryCall',
  ])
  await commands.rejectAll()
  await sending
})

test('a request for the account itself, an EntryPoint, another sender or another chain never reaches the user', async () => {
  const { send, account, state } = await fundedWallet()
  for (const to of [account.toLowerCase(), ...Object.values(entryPoints)]) {
    await expect(send({ to, data: '0x12345678' })).rejects.toMatchObject({ code: 4100 })
  }
  await expect(send({ to: someone(), from: someone() })).rejects.toMatchObject({ code: 4100 })
  await expect(send({ to: someone(), chainId: '0x1' })).rejects.toThrow('The request is for chain 1')
  await expect(send({ to: '0x12' })).rejects.toThrow('params.0.to is not a valid address')
  expect(state.value.approvals).toEqual([])
})

test.each(['authorizationList', 'blobVersionedHashes'])(
  '%s is refused, not dropped, unless it is empty',
  async (field) => {
    const { send, approve } = await fundedWallet()
    await expect(send({ to: someone(), [field]: [{}] })).rejects.toMatchObject({
      code: -32602,
      message: `params.0.${field} cannot be sent by a smart account.`,
    })
    await Promise.all([send({ to: someone(), [field]: [] }), approve()])
  },
)

test('disconnecting a site drops its waiting request', async () => {
  const { send, approval, commands, page, state, account } = await fundedWallet()
  const failing = expect(send({ to: someone() })).rejects.toMatchObject({ code: 4100 })
  await approval()
  await commands.disconnect(page.site)
  await failing
  expect(state.value.approvals).toEqual([])
  expect(await getNonce(node, '0.7', account)).toBe(0n)
})

test('importing a phrase finds its used accounts, past an unused one', async () => {
  const { commands, state, phrase } = await fundedWallet()
  await commands.addAccount()
  await commands.addAccount()
  await commands.getTestFunds(state.value.selected.address, 31337)

  const elsewhere = await newEngine({ networks: [devnet.network] })
  await elsewhere.commands.importWallet(phrase, password)
  const [first, , third] = state.value.accounts
  await vi.waitFor(
    () => expect(elsewhere.state.value.accounts).toEqual([first, { ...third, name: 'Account 2' }]),
    20_000,
  )
})
