import { Wallet } from 'ethers'
import * as v from 'valibot'
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest'
import { devnetPolicy } from '../../../services/devnet/devnetPolicy.ts'
import { testAssets } from '../../../services/devnet/testAssets.ts'
import { startTestAggregator } from '../../../test/aggregator.ts'
import { blsEngine, decided } from '../../../test/blsEngine.ts'
import { controlBundler, holdBundles } from '../../../test/bundlerControl.ts'
import { startTestDevnet } from '../../../test/devnet.ts'
import { mintTestAssets } from '../../../test/mintTestAssets.ts'
import { startNodeProxy } from '../../../test/nodeProxy.ts'
import { payingEngine } from '../../../test/payingEngine.ts'
import { startTestPaymaster } from '../../../test/paymaster.ts'
import { encodeCalls, readAccount } from '../../account/index.ts'
import { erc20, erc721 } from '../../assets/index.ts'
import { createNodeClient } from '../../chain/index.ts'
import { keyFromPrivateKey } from '../../keys/index.ts'
import { operationOf, signableOf } from '../index.ts'

let devnet
let service
let node
beforeAll(async () => {
  devnet = await startTestDevnet()
  service = await startTestPaymaster(devnet)
  node = createNodeClient(devnet.nodeUrl)
})
afterEach(() => service.setPolicy(devnetPolicy))
afterAll(async () => {
  await service.stop()
  await devnet.stop()
})

const { dollar: token } = testAssets
const [coin, sponsored, siteSponsor] = [{ type: 'coin' }, { type: 'sponsored' }, { type: 'siteSponsor' }]
const [prepaid, postpaid] = [
  { type: 'prepaid', token },
  { type: 'postpaid', token },
]
const minted = 1000_000_000n
const someone = () => Wallet.createRandom().address
const balanceOf = (holder) => erc20.read(node, token, 'balanceOf', [holder])
const allowanceOf = ({ account }) => erc20.read(node, token, 'allowance', [account, service.paymaster])
const nothing = () => [{ to: someone(), value: 0n, data: '0x' }]
const stopSponsoring = () => service.setPolicy({ ...devnetPolicy, freeGas: { addresses: [] } })
const rpc = (method, ...params) => node.rpc(method, params, v.unknown())

async function user({ ether, tokens, settings = service.settings, network = devnet.network } = {}) {
  const wallet = await payingEngine(network, settings ?? undefined)
  if (ether) await rpc('anvil_setBalance', wallet.account, '0xde0b6b3a7640000')
  if (tokens) await mintTestAssets(devnet, wallet.account)
  const { account, chainId } = wallet.payer
  return {
    ...wallet,
    ask: (calls = nothing()) => wallet.commands.sendCalls(account, chainId, calls),
    allow: (cap) => wallet.commands.allowPaymaster(wallet.payer, { token, spender: service.paymaster, cap }),
    async dismiss(asking) {
      await wallet.commands.rejectAll()
      await expect(asking).rejects.toMatchObject({ code: 4001 })
    },
  }
}

/** A dapp on this computer, which may name a sponsor there. */
async function localDapp(wallet, url = service.settings.url) {
  const page = wallet.dapp({ origin: 'http://localhost:3000' })
  await Promise.all([page.request('eth_requestAccounts'), wallet.approve({ account: wallet.account })])
  const batch = { version: '2.0.0', chainId: '0x7a69', capabilities: { paymasterService: { url } } }
  return { ...page, send: (calls = [{ to: someone() }]) => page.request('wallet_sendCalls', [{ ...batch, calls }]) }
}

/** The service behind a proxy that counts its signed quotes. */
async function counted(intercept) {
  const quotes = []
  const url = await startNodeProxy(service.settings.url, async (request, response) => {
    if (request.method === 'pm_getPaymasterData') quotes.push(request)
    await intercept?.(request, response)
  })
  return { quotes, url, settings: { ...service.settings, url } }
}

/** With a byte after its code the contract works as before, and the wallet no longer knows it. */
async function disguisePaymaster() {
  const code = await node.getCode(service.paymaster)
  await rpc('anvil_setCode', service.paymaster, `${code}00`)
  onTestFinished(() => rpc('anvil_setCode', service.paymaster, code))
}

async function historyOf({ commands, payer: { account, chainId } }) {
  await commands.syncHistory(account, chainId)
  return (await commands.readHistory(account, chainId, {})).lines
}

describe('the ways', () => {
  test('tokens and no ether pay for a first operation, after it; then before, from a cap that paying after keeps', async () => {
    const wallet = await user({ tokens: true })
    const to = someone()
    const asking = wallet.sendCalls([{ to: token, data: erc20.encodeCall('transfer', [to, 5n]) }])
    const offered = await wallet.priced()
    expect(offered.way).toEqual(sponsored)
    expect(wallet.offerOf(offered, coin)).toMatchObject({
      state: 'unavailable',
      reason: expect.stringMatching(/holds 0 ETH.* in fees\.$/),
    })
    expect(wallet.offerOf(offered, prepaid).needsAllowance).toMatchObject({ spender: service.paymaster })
    expect(offered.ways.filter(({ way, state }) => way.type === 'postpaid' && state === 'ready')).toHaveLength(3)

    const after = await wallet.pay(asking, postpaid)
    const { most } = after.review.price.cost
    expect(after.review.price).toMatchObject({ createsAccount: true, cost: { approves: true, couldTake: [] } })
    expect(after.review.effects).toEqual([{ type: 'transfer', token, to, amount: 5n }])
    expect(after.line).toMatchObject({ outcome: { state: 'confirmed' }, effects: after.review.effects })
    const { charged } = after.line.payment
    expect(await balanceOf(wallet.account)).toBe(minted - 5n - charged)
    expect(await allowanceOf(wallet)).toBe(most.amount - charged)
    const { receipts } = await wallet.page.request('wallet_getCallsStatus', [(await asking).id])
    expect(receipts[0].logs).toHaveLength(1)

    const cap = 500_000_000n
    await expect(wallet.allow(2n ** 256n - 1n)).rejects.toThrow('needs a cap')
    const allowing = await wallet.pay(wallet.allow(cap), postpaid)
    expect(allowing.review.price.cost.approves).toBe(false)
    expect(await allowanceOf(wallet)).toBe(cap - allowing.line.payment.charged)

    const held = await balanceOf(wallet.account)
    const before = await wallet.pay(wallet.ask(), prepaid)
    expect(before.line.payment.charged).toBe(held - (await balanceOf(wallet.account)))
    expect(before.line.payment.charged).toBeLessThan(before.review.price.cost.most.amount)
    expect(await node.getBalance(wallet.account)).toBe(0n)

    const lines = (await historyOf(wallet)).filter(
      ({ transfers, tokenFee }) => tokenFee || transfers.some(({ from }) => from === wallet.account),
    )
    expect(lines.map(({ tokenFee }) => tokenFee.amount)).toEqual(
      [before, allowing, after].map(({ line }) => line.payment.charged),
    )
    expect(lines.map(({ transfers }) => transfers.length)).toEqual([0, 0, 1])
    expect(lines[2].effects).toEqual(after.review.effects)
  })

  test('ether is the default until the user chooses, and again when their choice does not work', async () => {
    const wallet = await user({ ether: true })
    const first = wallet.ask()
    expect((await wallet.priced()).way).toEqual(coin)
    expect((await wallet.pay(first, sponsored)).line.payment).toMatchObject({ way: 'sponsored' })
    expect(await node.getBalance(wallet.account)).toBe(10n ** 18n)

    const second = wallet.ask()
    expect(await wallet.priced()).toMatchObject({ way: sponsored, price: { cost: { type: 'free' } } })
    await wallet.dismiss(second)

    await stopSponsoring()
    const third = wallet.ask()
    const review = await wallet.priced()
    expect(review.way).toEqual(coin)
    expect(wallet.offerOf(review, sponsored).state).toBe('unavailable')
    await wallet.dismiss(third)
  })

  test("a silent paymaster does not hold up ether, and its late answer leaves the approval's id", async () => {
    let answer
    const gate = new Promise((resolve) => {
      answer = resolve
    })
    const { settings, quotes } = await counted(() => gate)
    const wallet = await user({ ether: true, settings })
    const asking = wallet.ask()
    const early = await wallet.approval()
    expect(early).toMatchObject({ way: coin, findingWays: true, price: { state: 'ready' } })
    answer()
    const late = await wallet.priced()
    expect(wallet.offerOf(late, sponsored).state).toBe('ready')
    expect(late.id).toBe(early.id)
    expect(quotes).toHaveLength(0)

    for (const way of [sponsored, coin, sponsored]) await wallet.choose(way)
    expect(quotes).toHaveLength(1)
    await wallet.dismiss(asking)
  })

  test('what is sent still needs ether, and the fee token must cover both', async () => {
    const wallet = await user({ tokens: true })
    const sending = wallet.ask([{ to: someone(), value: 1n, data: '0x' }])
    expect(await wallet.priced()).toMatchObject({ ways: [], price: { state: 'blocked', needsFunds: true } })
    await wallet.dismiss(sending)

    const asking = wallet.ask([{ to: token, value: 0n, data: erc20.encodeCall('transfer', [someone(), minted - 1n]) }])
    expect((await wallet.choose(postpaid)).price.state).toBe('blocked')
    await wallet.dismiss(asking)
  })

  test("a multi-send's fullest part is paid in a token", async () => {
    const wallet = await user({ tokens: true })
    const { commands, payer } = wallet
    const text = Array.from({ length: 30 }, () => `${someone()},1,TDOL`).join('\n')
    const { payments, parts } = await commands.checkList(payer, text, {})
    const id = await commands.startRun(payer, payments, { parts: parts.length, repeats: [] })
    const { line } = await wallet.pay(commands.sendPart(id, 0, {}), postpaid)
    expect([parts.length, line.effects.length]).toEqual([2, parts[0]])
    expect(await balanceOf(wallet.account)).toBe(minted - BigInt(parts[0]) * 1_000_000n - line.payment.charged)
  })

  test('Max sends all the ether when another pays, and all of the fee token that its fee leaves', async () => {
    const wallet = await user({ ether: true, tokens: true })
    const to = someone()
    await wallet.pay(wallet.commands.send(wallet.payer, { to, amount: 'max' }), sponsored)
    expect(await node.getBalance(to)).toBe(10n ** 18n)

    const { review, line } = await wallet.pay(
      wallet.commands.send(wallet.payer, { to, amount: 'max', token }),
      postpaid,
    )
    expect(line.effects).toEqual([{ type: 'transfer', token, to, amount: await balanceOf(to) }])
    expect(await balanceOf(wallet.account)).toBeLessThan(review.price.cost.most.amount)
    await wallet.pay(wallet.commands.send(wallet.payer, { to, amount: 'max', token }), sponsored)
    expect(await balanceOf(wallet.account)).toBe(0n)
  })
})

test.each([
  ['0.6', 'nero'],
  ['0.7', 'startale'],
  ['0.8', 'erc7677'],
])('on v%s, in the dialect %s, an account with no ether pays in each way', async (entryPoint, dialect) => {
  const settings = { ...service.settings, dialect }
  const wallet = await user({ tokens: true, settings, network: { ...devnet.network, entryPoint } })
  const after = await wallet.pay(wallet.ask(), postpaid)
  await wallet.pay(wallet.allow(500_000_000n), sponsored)
  const before = await wallet.pay(wallet.ask(), prepaid)
  for (const { review, line } of [after, before]) {
    expect(line.outcome.state).toBe('confirmed')
    expect(operationOf(review.price.request).domain.version).toBe(entryPoint)
    expect(line.payment.charged).toBeLessThanOrEqual(review.price.cost.most.amount)
  }
  expect(await balanceOf(wallet.account)).toBe(minted - after.line.payment.charged - before.line.payment.charged)
})

describe("a dapp's sponsor", () => {
  test('pays for an empty account on a network with no paymaster', async () => {
    const wallet = await user({ settings: null })
    await service.setPolicy({ ...devnetPolicy, sponsorName: 'Acme' })
    const page = await localDapp(wallet)
    const capabilities = await page.request('wallet_getCapabilities', [wallet.account])
    expect(capabilities['0x7a69'].paymasterService).toEqual({ supported: true })
    const asking = page.send()
    const review = await wallet.priced()
    const { host } = new URL(service.settings.url)
    expect(review).toMatchObject({
      way: siteSponsor,
      ways: [{ host, sponsorName: 'Acme', state: 'ready' }, { way: coin }],
    })
    await Promise.all([asking, wallet.approve()])
    const line = await wallet.landed()
    expect(line).toMatchObject({ outcome: { state: 'confirmed' }, payment: { way: 'sponsored', host } })
    expect(line).not.toHaveProperty('sponsor')
  })

  test.each(['pm_getPaymasterStubData', 'pm_getPaymasterData'])(
    'that refuses %s leaves the choice to the user',
    async (refused) => {
      const { url } = await counted(({ id, method }, response) => {
        if (method === refused) response.end(JSON.stringify({ id, error: { code: -32501, message: 'Not today' } }))
      })
      const wallet = await user({ ether: true })
      const asking = (await localDapp(wallet, url)).send()
      expect(await wallet.priced()).toMatchObject({
        way: siteSponsor,
        price: { state: 'blocked', reason: expect.stringMatching(/Not today/) },
      })
      await expect(wallet.approve()).rejects.toThrow('not ready')
      await wallet.commands.retry({})
      expect((await wallet.priced()).way).toEqual(siteSponsor)
      expect((await wallet.pay(asking, coin)).line.payment).toBeUndefined()
    },
  )

  test("that the bundler turns down is not swapped for the account's ether", async () => {
    const bundlerUrl = await startNodeProxy(devnet.bundlerUrl, ({ id, method }, response) => {
      const error = { code: -32501, message: 'AA31 paymaster deposit too low' }
      if (method === 'eth_sendUserOperation') response.end(JSON.stringify({ id, error }))
    })
    const wallet = await user({ ether: true, network: { ...devnet.network, bundlerUrl } })
    const asking = (await localDapp(wallet)).send()
    await wallet.approve()
    await vi.waitUntil(() => wallet.first()?.setback, { timeout: 30_000 })
    expect(await wallet.priced()).toMatchObject({
      way: siteSponsor,
      setback: expect.stringMatching(/deposit is too low/),
    })
    await wallet.dismiss(asking)
  })

  test('is asked again for a speed-up, and a cancel can be paid in a token', async () => {
    const wallet = await user({ tokens: true })
    const page = await localDapp(wallet)
    await holdBundles(devnet, async () => {
      await Promise.all([page.send(), wallet.approve()])
      const [{ id }] = wallet.state.value.activity
      const speeding = wallet.commands.speedUp(id)
      expect(await wallet.priced()).toMatchObject({ way: siteSponsor, price: { state: 'ready' } })
      await Promise.all([speeding, wallet.approve()])

      await stopSponsoring()
      const cancelling = wallet.commands.cancelOperation(id)
      expect(await wallet.priced()).toMatchObject({ way: siteSponsor, price: { state: 'blocked' } })
      expect((await wallet.choose(postpaid)).effects).toEqual([{ type: 'nothing' }])
      await Promise.all([cancelling, wallet.approve()])
      await controlBundler(devnet, 'sendBundleNow')
    })
    expect(await wallet.landed()).toMatchObject({ outcome: { state: 'cancelled' }, payment: { way: 'postpaid' } })
  })
})

describe('what could be taken', () => {
  test('a "sponsor" that answers with a token quote is refused', async () => {
    const wallet = await user({ tokens: true })
    await wallet.pay(wallet.allow(500_000_000n), sponsored)
    const { url } = await counted(async ({ params: [operation, entryPoint, chainId], ...request }, response) => {
      const body = JSON.stringify({ ...request, params: [operation, entryPoint, chainId, { token, way: 'prepaid' }] })
      const headers = { 'content-type': 'application/json' }
      response.end(await (await fetch(service.settings.url, { method: 'POST', headers, body })).text())
    })
    const asking = (await localDapp(wallet, url)).send()
    expect((await wallet.priced()).price).toMatchObject({
      state: 'blocked',
      reason: expect.stringMatching(/gave a prepaid one/),
    })
    await wallet.dismiss(asking)
  })

  test("an unknown contract with an allowance is refused as a site's sponsor, and otherwise shown with its reach", async () => {
    const wallet = await user({ tokens: true })
    const cap = 500_000_000n
    await wallet.pay(wallet.allow(cap), sponsored)
    await disguisePaymaster()
    const asking = (await localDapp(wallet)).send()
    const review = await wallet.priced()
    expect(review.price).toMatchObject({ state: 'blocked', reason: expect.stringMatching(/allowed to take 500 /) })
    for (const way of [sponsored, prepaid, postpaid]) {
      expect(wallet.offerOf(review, way).cost.couldTake).toMatchObject([{ token, amount: cap }])
    }
    await wallet.dismiss(asking)
  })

  test("NFTs that an unknown contract is allowed, by the calls or earlier, keep it from being a site's sponsor", async () => {
    const wallet = await user({ tokens: true })
    const page = await localDapp(wallet)
    const approval = { to: testAssets.tickets, data: erc721.encodeCall('setApprovalForAll', [service.paymaster, true]) }
    await disguisePaymaster()
    async function expectRefusal(asking) {
      expect((await wallet.priced()).price.reason).toContain(`allowed to take NFTs of ${testAssets.tickets}`)
      await wallet.dismiss(asking)
    }
    await expectRefusal(page.send([approval]))
    await wallet.pay(wallet.ask([{ ...approval, value: 0n }]), sponsored)
    await expectRefusal(page.send())
  })

  test('an approval that only a simulation shows is counted', async () => {
    const wallet = await user({ tokens: true })
    await disguisePaymaster()
    const hidden = encodeCalls([{ to: token, value: 0n, data: erc20.encodeCall('approve', [service.paymaster, 7n]) }])
    const asking = wallet.ask([{ to: wallet.account, value: 0n, data: hidden }])
    expect((await wallet.choose(sponsored)).price.cost.couldTake).toMatchObject([{ token, amount: 7n }])
    await wallet.dismiss(asking)
  })

  test("a dapp's own approval of the paymaster stays among its effects", async () => {
    const wallet = await user({ tokens: true })
    const asking = wallet.sendCalls([{ to: token, data: erc20.encodeCall('approve', [service.paymaster, 1n]) }])
    const { review, line } = await wallet.pay(asking, postpaid)
    expect(review.effects).toMatchObject([{ type: 'approve', spender: service.paymaster, amount: 1n }])
    expect(line.effects).toEqual(review.effects)
    expect(await wallet.commands.readCost(review.price.request)).toMatchObject({ most: review.price.cost.most })
  })
})

describe('recovery', () => {
  test('a hand-over is paid after, with the approval before it, and the remote key then pays so too', async () => {
    const wallet = await user({ tokens: true })
    const record = wallet.state.value.selected
    const key = keyFromPrivateKey(Wallet.createRandom().privateKey)
    const newOwner = { kind: 'remote', id: key.id }
    const asking = wallet.commands.act(record, wallet.payer.chainId, { type: 'handOver', newOwner })
    const { line } = await wallet.pay(asking, postpaid)
    expect(line).toMatchObject({ outcome: { state: 'confirmed' }, effects: [{ type: 'handOver' }] })
    expect(await balanceOf(wallet.account)).toBe(minted - line.payment.charged)
    expect((await readAccount(node, record)).owner).toBe(newOwner.id)

    const next = wallet.ask()
    const { price } = await wallet.choose(postpaid)
    await wallet.approve({ signature: await key.sign(signableOf(price.request)) })
    expect(await wallet.landed(await next)).toMatchObject({
      outcome: { state: 'confirmed' },
      payment: { way: 'postpaid' },
    })
  })

  test('a recoverer uses a paymaster once it is listed, and the owner cancels with a token', async () => {
    const wallet = await user({ tokens: true })
    const { chainId } = wallet.payer
    const record = wallet.state.value.selected
    const key = keyFromPrivateKey(Wallet.createRandom().privateKey)
    const recoverer = { kind: 'paper', id: key.id }
    const terms = { name: 'Spare', delaySeconds: 259_200, feeAllowance: 10n ** 17n, allowInstant: false }
    await wallet.pay(
      wallet.commands.act(record, chainId, { type: 'setRecoverer', key: recoverer, ...terms }),
      sponsored,
    )

    const start = () =>
      wallet.commands.act(record, chainId, {
        type: 'startRecovery',
        recoverer,
        newOwner: { kind: 'paper', id: someone() },
      })
    const early = start()
    expect((await wallet.choose(sponsored)).price).toMatchObject({
      state: 'blocked',
      reason: expect.stringMatching(/owner has not let/),
    })
    await wallet.dismiss(early)

    await wallet.pay(wallet.commands.listPaymaster(wallet.payer, service.paymaster, true), sponsored)
    const starting = start()
    const review = await wallet.priced()
    expect(wallet.offerOf(review, postpaid)).toMatchObject({
      state: 'unavailable',
      reason: expect.stringMatching(/only from an allowance/),
    })
    expect(operationOf(review.price.request).operation.paymaster).toBe(service.paymaster)
    await wallet.approve({ signature: await key.sign(signableOf(review.price.request)) })
    await starting

    const { line } = await wallet.pay(wallet.commands.act(record, chainId, { type: 'cancelRecovery' }), postpaid)
    expect(line).toMatchObject({ effects: [{ type: 'cancelRecovery' }], payment: { way: 'postpaid' } })
    expect((await readAccount(node, record)).recovery).toBeUndefined()
  })
})

test("a BLS key's sponsored operation goes alone, and choosing to share goes back to the coin", async () => {
  const aggregator = await startTestAggregator(devnet)
  onTestFinished(() => aggregator.stop())
  const wallet = await blsEngine({
    networks: [{ ...devnet.network, aggregatorUrl: aggregator.url, paymaster: service.settings }],
  })
  const asking = wallet.ask(...nothing())
  async function choose(choice) {
    await wallet.approval()
    await wallet.commands.retry(choice)
    const { way, sharing, price } = await wallet.approval()
    return [way, sharing.chosen, price.cost.type]
  }
  expect(await choose({ way: sponsored })).toEqual([sponsored, 'alone', 'free'])
  expect(await choose({ shared: true })).toEqual([coin, 'shared', 'coin'])
  expect(await choose({ way: sponsored })).toEqual([sponsored, 'alone', 'free'])
  await wallet.approve()
  expect(await decided(wallet, await asking)).toMatchObject({ outcome: { state: 'confirmed' }, sharing: undefined })
})

describe('time', () => {
  test('after another device takes the nonce, the same way is signed again at no higher cost', async () => {
    const here = await user({ tokens: true })
    await here.pay(here.ask(), sponsored)
    const there = await payingEngine(devnet.network, service.settings, { phrase: here.phrase })
    const asking = here.ask()
    const { price } = await here.choose(postpaid)
    await there.pay(there.commands.sendCalls(here.account, 31337, nothing()), sponsored)
    await here.approve()
    const { outcome, payment, nonce } = await here.landed(await asking)
    expect([outcome.state, payment.way, nonce]).toEqual(['confirmed', 'postpaid', 2n])
    expect(payment.most.amount).toBeLessThanOrEqual(price.cost.most.amount)
  })

  test('a sponsor that refuses to sign again leaves the choice to the user', async () => {
    const here = await user({ ether: true })
    await here.pay(here.ask(), sponsored)
    const there = await payingEngine(devnet.network, service.settings, { phrase: here.phrase })
    const asking = here.ask()
    await here.choose(sponsored)
    await there.pay(there.commands.sendCalls(here.account, 31337, nothing()), sponsored)
    await stopSponsoring()
    await here.approve()
    await vi.waitUntil(() => here.first()?.setback, { timeout: 30_000 })
    expect(await here.priced()).toMatchObject({ way: sponsored, price: { state: 'blocked' } })
    expect(await node.getBalance(here.account)).toBe(10n ** 18n)
    await here.dismiss(asking)
  })

  test('an open review renews its quote twice before it expires, and then waits for the user', async () => {
    const { settings, quotes } = await counted()
    await service.setPolicy({ ...devnetPolicy, quoteSeconds: 60 })
    const wallet = await user({ settings })
    // The review's timer is fired by hand, with the clock where it would be.
    const timers = vi.spyOn(globalThis, 'setTimeout')
    const now = Date.now
    onTestFinished(() => vi.restoreAllMocks())
    const asking = wallet.ask()
    for (const count of [1, 2, 3]) {
      const { price } = await wallet.priced()
      expect([price.state, quotes.length]).toEqual(['ready', count])
      const [onExpiring, , quote] = timers.mock.calls.findLast(([, , quote]) => quote?.renewAt)
      expect(quote.renewAt).toBeLessThan(price.validUntil * 1000)
      const skipped = quote.renewAt - now()
      vi.spyOn(Date, 'now').mockImplementation(() => now() + skipped)
      onExpiring(quote)
    }
    expect((await wallet.priced()).price).toMatchObject({
      state: 'blocked',
      reason: expect.stringMatching(/has expired/),
    })
    await wallet.dismiss(asking)
  })

  // Last, as it moves the chain's clock.
  test('an operation that outlives its quote is given up', async () => {
    const wallet = await user()
    await holdBundles(devnet, async () => {
      const [id] = await Promise.all([wallet.ask(), wallet.approve()])
      await rpc('evm_increaseTime', 3600)
      await rpc('evm_mine')
      expect((await wallet.landed(id)).outcome).toMatchObject({
        state: 'refused',
        reason: expect.stringMatching(/offer expired/),
      })
    })
  })
})
