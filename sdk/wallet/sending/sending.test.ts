import { randomBytes } from 'node:crypto'
import { AbiCoder, concat, ZeroHash, zeroPadValue } from 'ethers'
import * as v from 'valibot'
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from 'vitest'
import { testAssets } from '../../../services/devnet/testAssets.ts'
import { controlBundler, heldOperations } from '../../../test/bundlerControl.ts'
import { startTestDevnet } from '../../../test/devnet.ts'
import { anotherEngine, fundedEngine } from '../../../test/engine.ts'
import { mintTestAssets } from '../../../test/mintTestAssets.ts'
import { startNodeProxy } from '../../../test/nodeProxy.ts'
import { erc20, erc721, erc1155 } from '../../assets/index.ts'
import { createNodeClient, parseAddress } from '../../chain/index.ts'
import { createRpc } from '../../chain/rpc.ts'
import { entryPoints, getDeposit } from '../../userop/index.ts'
import { callOf } from '../methods/dappCalls.ts'
import { callsOf } from '../operations/effects.ts'

let devnet
let node
beforeAll(async () => {
  devnet = await startTestDevnet()
  node = createNodeClient(devnet.nodeUrl)
})
afterEach(() => bundling('auto'))
afterAll(() => devnet.stop())

const anvil = (method, ...params) => node.rpc(method, params, v.unknown())
const bundling = (mode) => controlBundler(devnet, 'setBundlingMode', mode)
const stranger = () => parseAddress(`0x${randomBytes(20).toString('hex')}`)
const until = (look) => vi.waitUntil(look, { timeout: 40_000, interval: 20 })
const landed = (wallet) => until(() => !wallet.state.value.isFollowing)
const isHeld = () => until(async () => (await heldOperations(devnet)).length > 0)
const approving = async (wallet, work) => (await Promise.all([work, wallet.approve()]))[0]

/** A funded wallet whose bundler `wire.bundler` may interfere with. `sent` lists the operations that it offers. */
async function wired() {
  const wire = {}
  const sent = []
  const bundlerUrl = await startNodeProxy(devnet.bundlerUrl, (request, response) => {
    if (request.method !== 'eth_sendUserOperation') return
    sent.push(request.params[0])
    return wire.bundler?.(request, response)
  })
  const wallet = await fundedEngine({ networks: [{ ...devnet.network, bundlerUrl }] })
  return { ...wallet, wire, sent, payer: { account: wallet.account, chainId: devnet.network.chainId } }
}

describe('Max', () => {
  test('signs the amount shown at the chosen speed, and leaves nothing but the deposit', async () => {
    const wallet = await wired()
    const to = stranger()
    const sending = wallet.commands.send(wallet.payer, { to, amount: 'max' })
    const standard = await wallet.approval()
    await wallet.commands.retry({ fees: { maxFeePerGas: 50n * 10n ** 9n, maxPriorityFeePerGas: 5n * 10n ** 9n } })
    const { effects, price } = await wallet.approval()
    expect(standard.effects[0].value + standard.price.maxFee).toBe(10n ** 18n)
    expect(effects[0].value + price.maxFee).toBe(10n ** 18n)
    expect(effects[0].value).toBeLessThan(standard.effects[0].value)
    await approving(wallet, sending)
    await landed(wallet)
    expect([await node.getBalance(wallet.account), await node.getBalance(to)]).toEqual([0n, effects[0].value])
    const deposit = await getDeposit(node, '0.7', wallet.account)
    expect(deposit).toBe(price.maxFee - wallet.state.value.activity[0].outcome.fee)

    // The deposit now covers a whole fee, so all of a new balance can go.
    await wallet.commands.getTestFunds(wallet.account, wallet.payer.chainId)
    await approving(wallet, wallet.commands.send(wallet.payer, { to, amount: 'max' }))
    await landed(wallet)
    expect([await node.getBalance(wallet.account), await node.getBalance(to)]).toEqual([
      0n,
      effects[0].value + 10n ** 18n,
    ])
  })

  test('is worked out again for a speed-up, with a deposit that covers a part of the fee', async () => {
    const wallet = await wired()
    const to = stranger()
    await approving(wallet, wallet.commands.send(wallet.payer, { to: stranger(), amount: 1n }))
    await landed(wallet)
    await bundling('manual')
    const id = await approving(wallet, wallet.commands.send(wallet.payer, { to, amount: 'max' }))
    const first = wallet.state.value.activity[0].effects[0].value
    const speeding = wallet.commands.speedUp(id)
    await wallet.approval()
    await wallet.commands.retry({ fees: { maxFeePerGas: 10n ** 11n, maxPriorityFeePerGas: 10n ** 10n } })
    await approving(wallet, speeding)
    await bundling('auto')
    await landed(wallet)
    const { value } = wallet.state.value.activity[0].effects[0]
    expect(value).toBeLessThan(first)
    expect([await node.getBalance(wallet.account), await node.getBalance(to)]).toEqual([0n, value])
  })

  test('of less than the fee is blocked', async () => {
    const wallet = await wired()
    await anvil('anvil_setBalance', wallet.account, '0x1000')
    wallet.commands.send(wallet.payer, { to: stranger(), amount: 'max' }).catch(() => {})
    expect((await wallet.approval()).price).toMatchObject({
      needsFunds: true,
      reason: expect.stringMatching(/this needs up to/),
    })
    await wallet.commands.rejectAll()
  })
})

test('the deposits that Max leaves are withdrawn from an empty account, by the user and by no dapp', async () => {
  const wallet = await wired()
  const { commands, payer, account } = wallet
  const sending = commands.send(payer, { to: stranger(), amount: 'max' })
  await wallet.approval()
  await commands.retry({ fees: { maxFeePerGas: 50n * 10n ** 9n, maxPriorityFeePerGas: 10n ** 9n } })
  await approving(wallet, sending)
  await landed(wallet)
  const data = concat(['0xb760faf9', zeroPadValue(account, 32)]) // depositTo
  await anvil('eth_sendTransaction', { from: devnet.network.faucet, to: entryPoints['0.6'], value: '0x7', data })
  await until(() => getDeposit(node, '0.6', account))
  const before = await commands.readDeposit(payer)
  expect(before).toBe((await getDeposit(node, '0.7', account)) + 7n)

  const withdrawing = commands.withdrawDeposit(payer)
  const { effects, callData } = await wallet.approval()
  expect(effects).toEqual([7n, expect.any(BigInt)].map((amount) => ({ type: 'withdrawDeposit', amount })))
  for (const call of callsOf(account, callData)) expect(() => callOf(account, call)).toThrow('A dapp may not')
  await commands.retry({ fees: 'fast' })
  await approving(wallet, withdrawing)
  await landed(wallet)
  const balance = await node.getBalance(account)
  expect(balance).toBe(effects[1].amount + 7n)
  expect(balance).toBeGreaterThan((before * 9n) / 10n)
  expect(balance + (await commands.readDeposit(payer)) + wallet.state.value.activity[0].outcome.fee).toBe(before)
  await anvil('anvil_setNextBlockBaseFeePerGas', '0x77359400')
  await anvil('anvil_mine', 1)
  await expect(commands.withdrawDeposit(payer)).rejects.toThrow('Too little to withdraw')

  while ((await commands.syncHistory(account, payer.chainId)).state === 'scanning');
  expect((await commands.readHistory(account, payer.chainId)).lines[0]).toMatchObject({ effects, transfers: [] })
})

test('tokens and NFTs arrive, and their recipient is then one to be imitated', async () => {
  const wallet = await wired()
  await mintTestAssets(devnet, wallet.account)
  const [log] = await node.getLogs({ address: testAssets.keys, fromBlock: 0n })
  const { id } = erc721.decodeEvent('Transfer', log)
  const to = stranger()
  for (const [amount, asset] of [
    [250n, { address: testAssets.old, standard: 'erc20' }],
    [1n, { address: testAssets.keys, standard: 'erc721', id }],
    [3n, { address: testAssets.tickets, standard: 'erc1155', id: 1n }],
  ]) {
    await approving(wallet, wallet.commands.send(wallet.payer, { to, amount, asset }))
    await landed(wallet)
  }
  expect(await erc20.read(node, testAssets.old, 'balanceOf', [to])).toBe(250n)
  expect(await erc721.read(node, testAssets.keys, 'ownerOf', [id])).toBe(to)
  expect(await erc1155.read(node, testAssets.tickets, 'balanceOf', [to, 1n])).toBe(3n)
  const twin = `${to.slice(0, 6)}${'0'.repeat(32)}${to.slice(-4)}`.toLowerCase()
  expect((await wallet.commands.checkRecipient(wallet.payer, twin)).hazard.known).toEqual({
    address: to,
    source: 'payee',
  })
})

describe('a multi-send', () => {
  /** A stored run that pays each of `count` strangers one gwei. */
  async function begun(count = 2) {
    const wallet = await wired()
    const payees = Array.from({ length: count }, stranger)
    const text = payees.map((to) => `${to},0.000000001,ETH`).join('\n')
    const { payments, parts } = await wallet.commands.checkList(wallet.payer, text, {})
    const id = await wallet.commands.startRun(wallet.payer, payments, { parts: parts.length, repeats: [] })
    const gweis = () => Promise.all(payees.map(async (to) => Number((await node.getBalance(to)) / 10n ** 9n)))
    return { wallet, id, text, payees, payments, gweis }
  }
  const partsOf = async (wallet) => (await wallet.commands.readRuns())[0].parts
  const states = async (wallet) => (await partsOf(wallet)).map(({ state }) => state)
  const refuse = (response) => response.end(JSON.stringify({ error: { code: -32602, message: 'no room' } }))

  test('in mixed tokens is checked against the balances, split to fit a public bundler, and paid', async () => {
    const wallet = await wired()
    const { commands, payer } = wallet
    await mintTestAssets(devnet, wallet.account)
    const payees = Array.from({ length: 40 }, stranger)
    const tokens = ['ETH', 'tdol', testAssets.old, 'TGLD']
    const text = [...payees, payees[0], payees[1]]
      .map((to, at) => `${to};0,0${at < 41 ? 1 : 2};${tokens[at % 4]}`)
      .join('\n')
    const list = await commands.checkList(payer, text, {})
    expect(list.duplicates).toEqual([
      { rows: [1, 41], exact: true },
      { rows: [2, 42], exact: false },
    ])
    expect(list.totals.map(({ amount, balance, currency }) => [amount, balance, currency.listed])).toEqual([
      [11n * 10n ** 16n, 10n ** 18n, true],
      [120_000n, 10n ** 9n, true],
      [10n, 100_000n, false],
      [10n ** 17n, 10n ** 21n, true],
    ])
    expect(list.parts).toEqual([31, 11])
    await expect(commands.startRun(payer, list.payments, { parts: 1, repeats: [] })).rejects.toThrow(
      'needs 2 operations',
    )

    const id = await commands.startRun(payer, list.payments, { parts: 2, repeats: [] })
    for (const place of [0, 1]) {
      await approving(wallet, commands.sendPart(id, place, {}))
      await landed(wallet)
    }
    expect(await states(wallet)).toEqual(['paid', 'paid'])
    expect(await node.getBalance(payees[0])).toBe(2n * 10n ** 16n)
    expect(await erc20.read(node, testAssets.dollar, 'balanceOf', [payees[1]])).toBe(30_000n)
    expect(await erc20.read(node, testAssets.old, 'balanceOf', [payees[38]])).toBe(1n)

    const { sender, factory, factoryData, callData, signature } = wallet.sent[0]
    const packed = AbiCoder.defaultAbiCoder().encode(
      ['(address,uint256,bytes,bytes,bytes32,uint256,bytes32,bytes,bytes)'],
      [[sender, 0, concat([factory, factoryData]), callData, ZeroHash, 0, ZeroHash, '0x', signature]],
    )
    expect(packed.length / 2 - 1).toSatisfy((bytes) => bytes > 7500 && bytes <= 8192)
  })

  test('warns of two rows whose addresses only look alike, though neither is known', async () => {
    const { commands, payer } = await wired()
    const to = stranger()
    const twin = parseAddress(`${to.slice(0, 6)}${'0'.repeat(32)}${to.slice(-4)}`.toLowerCase())
    const { hazards } = await commands.checkList(payer, `${to},1,ETH\n${stranger()},1,ETH\n${twin},1,ETH`, {})
    expect(hazards.map(({ row, hazard }) => [row, hazard.known])).toEqual([
      [1, { address: twin, source: 'list', name: 'Row 3' }],
      [3, { address: to, source: 'list', name: 'Row 1' }],
    ])
  })

  test('goes on after its engine was killed between storing a part and sending it', async () => {
    const { wallet, id, gweis, payees } = await begun(46)
    wallet.wire.bundler = () => new Promise(() => {})
    wallet.commands.sendPart(id, 0, {}).catch(() => {})
    await wallet.approve()
    await until(() => wallet.sent.length > 0)

    const restarted = await anotherEngine(wallet, [devnet.network])
    await restarted.commands.sendPart(id, 0, {})
    expect(restarted.state.value.approvals).toEqual([])
    await landed(restarted)
    expect(await states(restarted)).toEqual(['paid', 'unsent'])
    expect((await partsOf(restarted))[0].payments).toHaveLength(44)
    await approving(restarted, restarted.commands.sendPart(id, 1, {}))
    await landed(restarted)
    expect(await gweis()).toEqual(payees.map(() => 1))
  })

  test('is paid once when two tabs approve it together, and a third tab is spared its review', async () => {
    const { wallet, id, gweis } = await begun()
    const tabs = [wallet, await anotherEngine(wallet, [devnet.network]), await anotherEngine(wallet, [devnet.network])]
    const sendings = tabs.map((tab) => tab.commands.sendPart(id, 0, {}).catch((error) => error))
    const reviews = await Promise.all(tabs.map((tab) => tab.approval()))
    await Promise.all([0, 1].map((at) => tabs[at].commands.approve(reviews[at].id, {})))
    expect(await Promise.all(sendings)).toEqual([undefined, undefined, expect.objectContaining({ code: 4001 })])
    await Promise.all(tabs.map(landed))
    expect(await gweis()).toEqual([1, 1])
    expect(wallet.state.value.activity).toHaveLength(1)
  })

  test('that was refused is signed again with its nonce only, and is paid if the refused one lands after all', async () => {
    const { wallet, id, gweis } = await begun()
    wallet.wire.bundler = (_, response) => refuse(response)
    const refusedOnce = async () => {
      const sending = wallet.commands.sendPart(id, 0, {}).catch(() => {})
      await wallet.approve()
      await until(() => wallet.state.value.approvals[0]?.setback)
      await wallet.commands.rejectAll()
      await sending
    }
    await refusedOnce()
    await refusedOnce()
    expect(await states(wallet)).toEqual(['refused'])
    expect(wallet.sent.map(({ nonce }) => nonce)).toEqual(['0x0', '0x0'])

    const bundler = createRpc({ url: devnet.bundlerUrl, role: 'bundler' })
    await bundler('eth_sendUserOperation', [wallet.sent[0], entryPoints['0.7']], v.unknown())
    await until(async () => (await gweis())[0] === 1)
    await wallet.commands.sendPart(id, 0, {})
    expect([await states(wallet), await gweis()]).toEqual([['paid'], [1, 1]])
  })

  test('that is sped up stays one part', async () => {
    const { wallet, id, gweis } = await begun()
    await bundling('manual')
    await approving(wallet, wallet.commands.sendPart(id, 0, {}))
    await isHeld()
    await approving(wallet, wallet.commands.speedUp((await partsOf(wallet))[0].entryId))
    await wallet.commands.sendPart(id, 0, {})
    await bundling('auto')
    await landed(wallet)
    expect([await states(wallet), await gweis()]).toEqual([['paid'], [1, 1]])
  })

  test('that was cancelled is sent anew only once the cancel is final', async () => {
    const { wallet, id, gweis } = await begun()
    await bundling('manual')
    await approving(wallet, wallet.commands.sendPart(id, 0, {}))
    await isHeld()
    await approving(wallet, wallet.commands.cancelOperation((await partsOf(wallet))[0].entryId))
    await bundling('auto')
    await landed(wallet)
    expect([await states(wallet), await gweis()]).toEqual([['unpaid'], [0, 0]])
    await expect(wallet.commands.sendPart(id, 0, {})).rejects.toThrow('not final')

    await anvil('anvil_mine', '0x41', '0x0')
    await approving(wallet, wallet.commands.sendPart(id, 0, {}))
    await landed(wallet)
    expect([await states(wallet), await gweis()]).toEqual([['paid'], [1, 1]])
  })

  test('that failed on the chain paid nobody, and goes again at once if the user takes the risk', async () => {
    const { wallet, id, gweis, payees } = await begun()
    await bundling('manual')
    await approving(wallet, wallet.commands.sendPart(id, 0, {}))
    await isHeld()
    await anvil('anvil_setCode', payees[1], '0x5f5ffd')
    await bundling('auto')
    await landed(wallet)
    expect([await states(wallet), await gweis()]).toEqual([['unpaid'], [0, 0]])
    await anvil('anvil_setCode', payees[1], '0x00')
    await approving(wallet, wallet.commands.sendPart(id, 0, { beforeFinal: true }))
    await landed(wallet)
    expect(await gweis()).toEqual([1, 1])
  })

  test('that the user meant to send again early, and then did not, is seen paid if a reorg lands the first try', async () => {
    const { wallet, id, gweis, payees } = await begun()
    await bundling('manual')
    await approving(wallet, wallet.commands.sendPart(id, 0, {}))
    await isHeld()
    const snapshot = await anvil('evm_snapshot')
    await anvil('anvil_setCode', payees[1], '0x5f5ffd')
    await bundling('auto')
    await landed(wallet)
    const again = wallet.commands.sendPart(id, 0, { beforeFinal: true }).catch(() => {})
    await wallet.approval()
    await wallet.commands.rejectAll()
    await again
    expect(await partsOf(wallet)).toMatchObject([{ state: 'unpaid', final: false }])

    const [{ outcome }] = wallet.state.value.activity
    const raw = await anvil('eth_getRawTransactionByHash', outcome.transactionHash)
    await anvil('evm_revert', snapshot)
    await anvil('eth_sendRawTransaction', raw)
    await until(async () => (await gweis())[0] === 1)
    await wallet.commands.sendPart(id, 0, {})
    await landed(wallet)
    expect([await states(wallet), await gweis()]).toEqual([['paid'], [1, 1]])
  })

  test('names the rows that a token refused by returning false, and frees only those', async () => {
    const wallet = await wired()
    const { commands, payer } = wallet
    await mintTestAssets(devnet, wallet.account)
    const [ada, bob, token] = [stranger(), stranger(), stranger()]
    // It answers every call with 0.
    await anvil('anvil_setCode', token, '0x60205ff3')
    const text = `${ada},1,TDOL\n${bob},2,TDOL\n${bob},0.1,ETH`
    const { payments } = await commands.checkList(payer, text, {})
    const refused = { ...payments[0], row: 4, currency: { ...payments[0].currency, address: token } }
    const id = await commands.startRun(payer, [...payments, refused], { parts: 1, repeats: [] })
    await approving(wallet, commands.sendPart(id, 0, {}))
    await landed(wallet)

    const nodeUrl = await startNodeProxy(devnet.nodeUrl, ({ method }, response) => {
      if (method === 'eth_getTransactionReceipt') refuse(response)
    })
    expect(await states(await anotherEngine(wallet, [{ ...devnet.network, nodeUrl }]))).toEqual(['landed'])
    expect(await partsOf(wallet)).toMatchObject([{ state: 'paid', missed: [refused] }])

    const begin = (list) => commands.startRun(payer, list, { parts: 1, repeats: [] })
    await commands.stopRun(id)
    await expect(begin([refused])).rejects.toThrow('begun already')
    await anvil('anvil_mine', '0x41', '0x0')
    await commands.checkAccounts()
    expect(await partsOf(wallet)).toMatchObject([{ missed: [refused], final: true }])
    await expect(begin([payments[0]])).rejects.toThrow('begun already')
    await begin([refused])
  })

  test('warns when it is loaded again, even reordered and after its entry has gone', async () => {
    const { wallet, id, text, payments } = await begun()
    const { commands, payer, store } = wallet
    const repeats = async () => (await commands.checkList(payer, text.split('\n').reverse().join('\n\n'), {})).repeats
    expect(await repeats()).toMatchObject([{ runId: id, rows: [1, 3], unfinished: true }])
    await expect(commands.startRun(payer, payments, { parts: 1, repeats: [] })).rejects.toThrow('begun already')

    await approving(wallet, commands.sendPart(id, 0, {}))
    await landed(wallet)
    const isPinned = async () => (await states(wallet)) && (await store.get('activity')).data[0].pinned
    expect(await isPinned()).toBe(true)
    await anvil('anvil_mine', '0x41', '0x0')
    await commands.checkAccounts()
    expect(await isPinned()).toBe(false)
    await store.update('activity', (record) => ({ ...record, data: [] }))
    const later = await anotherEngine(wallet, [devnet.network])
    await later.commands.sendPart(id, 0, {})
    expect(await states(later)).toEqual(['paid'])
    expect(await repeats()).toMatchObject([{ unfinished: false }])
    await commands.startRun(payer, payments, { parts: 1, repeats: [id] })
  })

  test('that is stopped closes its review, and its unpaid rows are free for another list', async () => {
    const { wallet, id, text } = await begun()
    const sending = wallet.commands.sendPart(id, 0, {}).catch((error) => error)
    await wallet.approval()
    await (await anotherEngine(wallet, [devnet.network])).commands.stopRun(id)
    expect(await sending).toMatchObject({ code: 4001 })
    await expect(wallet.commands.sendPart(id, 0, {})).rejects.toThrow('stopped')
    expect((await wallet.commands.checkList(wallet.payer, text, {})).repeats).toEqual([])
  })
})
