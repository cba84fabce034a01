import { Wallet } from 'ethers'
import * as v from 'valibot'
import { afterAll, afterEach, beforeAll, expect, test, vi } from 'vitest'
import { fundedBlsAccounts, signedTransfers, startTestAggregator } from '../../../test/aggregator.ts'
import { blsEngine, decided, lineOf, patience } from '../../../test/blsEngine.ts'
import { startTestDevnet } from '../../../test/devnet.ts'
import { anotherEngine } from '../../../test/engine.ts'
import { startNodeProxy } from '../../../test/nodeProxy.ts'
import { createNodeClient, toQuantity } from '../../chain/index.ts'
import { createRpc } from '../../chain/rpc.ts'
import { aggregateProofs, blsKeyFromSigner } from '../../keys/bls/index.ts'
import { keyFromPrivateKey, readBlsSignature, withoutProof } from '../../keys/index.ts'
import {
  aggregationAddresses,
  createAccountClient,
  encodeAggregated,
  encodeCompressed,
  encodeExpanded,
  hashOperation,
  maxFee,
  openSharedRoute,
  readRegistrations,
  registrationCalls,
} from '../../userop/index.ts'
import { bundledCall } from '../history/bundledCall.ts'
import { signableOf } from '../index.ts'

const chainId = 31337
let devnet
let aggregator
let node
beforeAll(async () => {
  devnet = await startTestDevnet()
  aggregator = await startTestAggregator(devnet)
  node = createNodeClient(devnet.nodeUrl)
})
afterEach(() => vi.restoreAllMocks())
afterAll(async () => {
  await aggregator.stop()
  await devnet.stop()
})

const payment = () => ({ to: Wallet.createRandom().address, value: 7n, data: '0x' })
const answer = (response, body) => response.end(JSON.stringify(body))
const ask = (url, { method, params }) => createRpc({ url, role: 'server' })(method, params, v.unknown())
const transactionOf = (hash) => node.rpc('eth_getTransactionByHash', [hash], v.unknown())
const isShared = async ({ outcome }) =>
  (await transactionOf(outcome.transactionHash)).from === aggregator.address.toLowerCase()

const on = (wanted, act) => (request, response) => request.method === wanted && act(response, request)
const downAtSending = on('eth_sendUserOperation', (response) => response.destroy())
const swallowing = on('eth_sendUserOperation', (response) => answer(response, { result: `0x${'00'.repeat(32)}` }))

/** Changes the server's gas limits. */
const quoting = (url, change) =>
  on('eth_estimateUserOperationGas', async (response, request) =>
    answer(response, { result: { ...(await ask(url, request)), ...change } }),
  )

/** `intercepts` stand between the wallet and the aggregator. */
async function sharingEngine(intercepts = [], changes = {}, key = undefined) {
  const aggregatorUrl = await startNodeProxy(aggregator.url, async (request, response) => {
    for (const intercept of intercepts) await intercept(request, response)
  })
  const networks = [{ ...devnet.network, aggregatorUrl, ...changes }]
  const wallet = await blsEngine({ networks, key })
  return {
    ...wallet,
    networks,
    /** Resolves once it is on its way. */
    async share(call = payment()) {
      const asking = wallet.ask(call)
      await wallet.approval()
      await wallet.commands.retry({ shared: true })
      const review = await wallet.approval()
      expect(review.sharing).toMatchObject({ chosen: 'shared' })
      await wallet.approve()
      return { id: await asking, review, call }
    },
    priced: () =>
      vi.waitUntil(async () => {
        const review = await wallet.approval()
        return review.sharing.shared.state !== 'checking' && review
      }, patience),
  }
}

const dear = { preVerificationGas: toQuantity(5_000_000n) }
/** As on a rollup whose data is dear. */
const dearBundler = async () => ({
  bundlerUrl: await startNodeProxy(devnet.bundlerUrl, quoting(devnet.bundlerUrl, dear)),
})

const attemptsOf = async ({ store }) => (await store.get('activity')).data[0].attempts

function letPass(ms) {
  const { now } = Date
  vi.spyOn(Date, 'now').mockImplementation(() => now() + ms)
}

test.each(['0.7', '0.8'])(
  "on v%s it lands through the aggregator, on the aggregator's own terms",
  async (entryPoint) => {
    const quotes = {}
    const note = async (request) => {
      if (/estimate|GasPrice/.test(request.method)) quotes[request.method] = await ask(aggregator.url, request)
    }
    const wallet = await sharingEngine([note], { entryPoint })
    const { id, review, call } = await wallet.share()
    expect(review.price.request.subject.operation).toMatchObject({
      ...quotes.eth_estimateUserOperationGas,
      ...quotes.pimlico_getUserOperationGasPrice.slow,
    })
    expect(review.sharing).toMatchObject({ shared: { most: review.price.cost.most }, alone: { state: 'ready' } })

    const line = await decided(wallet, id)
    expect(line).toMatchObject({ outcome: { state: 'confirmed' }, sharing: { state: 'offered' } })
    expect([await isShared(line), await node.getBalance(call.to)]).toEqual([true, 7n])

    while ((await wallet.commands.syncHistory(wallet.account, chainId)).state === 'scanning');
    const [latest] = (await wallet.commands.readHistory(wallet.account, chainId)).lines
    expect(latest.effects).toEqual([{ type: 'send', to: call.to, value: 7n }])
  },
)

test("the cheaper is the default, and the user's choice stays", async () => {
  const rollup = await sharingEngine([], await dearBundler())
  const greedy = await sharingEngine([quoting(aggregator.url, dear)])
  for (const [wallet, cheaper, other] of [
    [rollup, 'shared', 'alone'],
    [greedy, 'alone', 'shared'],
  ]) {
    wallet.ask(payment()).catch(() => {})
    const { sharing, price } = await wallet.priced()
    expect([sharing.chosen, price.maxFee]).toEqual([cheaper, sharing[cheaper].most])
    await wallet.commands.retry({ shared: other === 'shared' })
    await wallet.commands.retry({})
    const changed = await wallet.priced()
    expect([changed.sharing.chosen, changed.price.maxFee]).toEqual([other, changed.sharing[other].most])
    await wallet.commands.rejectAll()
  }
})

test('room for a rise of the base fee does not count against sharing, unless it is out of all proportion', async () => {
  let times
  const roomy = on('pimlico_getUserOperationGasPrice', (response) => {
    const slow = {
      maxFeePerGas: toQuantity(times * gasPrice),
      maxPriorityFeePerGas: toQuantity(gasPrice - baseFeePerGas),
    }
    answer(response, { result: { slow } })
  })
  const limits = { verificationGasLimit: toQuantity(250_000n), preVerificationGas: toQuantity(750_000n) }
  const bundlerUrl = await startNodeProxy(
    devnet.bundlerUrl,
    quoting(devnet.bundlerUrl, { preVerificationGas: toQuantity(1_000_000n) }),
  )
  const wallet = await sharingEngine([roomy, quoting(aggregator.url, limits)], { bundlerUrl })
  const [{ baseFeePerGas }, gasPrice] = await Promise.all([node.getBlock(), node.gasPrice()])
  for (const [room, chosen] of [
    [3n, 'shared'],
    [100n, 'alone'],
  ]) {
    times = room
    wallet.ask(payment()).catch(() => {})
    const { sharing } = await wallet.priced()
    expect(sharing.shared.most).toBeGreaterThan(sharing.alone.most)
    expect(sharing.chosen).toBe(chosen)
    await wallet.commands.rejectAll()
  }
})

const free = { maxFeePerGas: '0x0', maxPriorityFeePerGas: '0x0' }
test.each([
  ['is down', (_, response) => response.destroy(), 'unavailable'],
  ['never answers', () => new Promise(() => {}), 'checking'],
  [
    'quotes no price',
    on('pimlico_getUserOperationGasPrice', (response) => answer(response, { result: { slow: free } })),
    'unavailable',
  ],
])('it goes alone if the aggregator %s', async (_, intercept, state) => {
  const wallet = await sharingEngine([intercept])
  const asking = wallet.ask(payment())
  const review = await (state === 'checking' ? wallet.approval() : wallet.priced())
  expect(review).toMatchObject({ price: { state: 'ready' }, sharing: { chosen: 'alone', shared: { state } } })
  await wallet.approve()
  expect(await decided(wallet, await asking)).toMatchObject({ outcome: { state: 'confirmed' }, sharing: undefined })
})

/** Too little for a bundler, and less than going alone costs. */
const cheap = () =>
  quoting(aggregator.url, { verificationGasLimit: '0x1', callGasLimit: '0x1', preVerificationGas: '0x1' })

/** Too little for a bundler, and more than going alone costs. */
const padded = () =>
  quoting(aggregator.url, { verificationGasLimit: '0x1', preVerificationGas: toQuantity(2_000_000n) })

test('with the aggregator down at sending, the bundler gets it as it was signed, if that will do', async () => {
  const ample = quoting(aggregator.url, { verificationGasLimit: toQuantity(490_000n) })
  const wallet = await sharingEngine([ample, downAtSending])
  const { id } = await wallet.share()
  const line = await decided(wallet, id)
  expect(line).toMatchObject({ outcome: { state: 'confirmed' }, sharing: { state: 'alone' } })
  expect(line.sharing.reason).toContain('aggregator')
  expect(await attemptsOf(wallet)).toHaveLength(1)
})

test('it is signed again unasked if alone costs no more than was approved', async () => {
  const wallet = await sharingEngine([padded(), downAtSending])
  const { id, review } = await wallet.share()
  expect(await decided(wallet, id)).toMatchObject({ outcome: { state: 'confirmed' }, sharing: { state: 'alone' } })
  const [, { operation }] = await attemptsOf(wallet)
  expect(maxFee(operation, '0.7')).toBeLessThanOrEqual(review.price.maxFee)
})

test('it is not signed again behind a cancel that the user has begun', async () => {
  let cancelling
  let isPriced = false
  const cancelMeanwhile = on('eth_estimateUserOperationGas', async (response, request) => {
    const [line] = wallet.state.value.activity
    if (!line || cancelling) return
    cancelling = wallet.commands.cancelOperation(line.id)
    const [result] = await Promise.all([ask(devnet.bundlerUrl, request), wallet.approval()])
    answer(response, { result })
    isPriced = true
  })
  const bundlerUrl = await startNodeProxy(devnet.bundlerUrl, cancelMeanwhile)
  const wallet = await sharingEngine([padded(), downAtSending], { bundlerUrl })
  const { id } = await wallet.share()
  await vi.waitUntil(() => isPriced, patience)
  // A further pricing takes longer than what is left of the wallet's own.
  await wallet.commands.retry({})
  expect(await attemptsOf(wallet)).toHaveLength(1)
  await Promise.all([wallet.approve(), cancelling])
  expect((await decided(wallet, id)).outcome.state).toBe('cancelled')
})

test('an operation that the aggregator has lost is offered to it again', async () => {
  const intercepts = [swallowing]
  const wallet = await sharingEngine(intercepts)
  const { id } = await wallet.share()
  intercepts.pop()
  letPass(3000)
  expect(await isShared(await decided(wallet, id))).toBe(true)
})

test('an operation that the aggregator sits on is asked for alone, also after a restart, and lands once', async () => {
  const wallet = await sharingEngine([cheap(), swallowing])
  const { id, review, call } = await wallet.share()
  expect(lineOf(wallet, id).sharing.state).toBe('offered')
  await wallet.commands.lock()
  letPass(61_000)
  await vi.waitUntil(async () => (await attemptsOf(wallet))[0].sharing.state === 'failed', patience)

  const restarted = await anotherEngine(wallet, wallet.networks)
  const question = await restarted.approval()
  expect(question).toMatchObject({ replacing: { entryId: id, sharedFee: review.price.maxFee }, sharing: undefined })
  expect(await attemptsOf(wallet)).toHaveLength(1)
  await restarted.approve()
  expect((await decided(restarted, id)).outcome.state).toBe('confirmed')
  expect((await attemptsOf(wallet)).map(({ operation }) => operation.nonce)).toEqual([0n, 0n])
  expect(await node.getBalance(call.to)).toBe(7n)
})

test('a user who would rather wait is not asked again, and the aggregator sends it once it is back', async () => {
  const intercepts = [downAtSending]
  const wallet = await sharingEngine(intercepts, await dearBundler())
  const { id } = await wallet.share()
  await wallet.commands.reject((await wallet.approval()).id)
  await vi.waitUntil(() => lineOf(wallet, id).sharing.state === 'declined', patience)
  intercepts.pop()
  letPass(10_000)
  expect(await isShared(await decided(wallet, id))).toBe(true)
  expect(wallet.state.value.approvals).toEqual([])
})

test('the aggregator cannot have an operation that it holds called "Not sent", and so asked for twice', async () => {
  const intercepts = [downAtSending]
  const wallet = await sharingEngine(intercepts, await dearBundler())
  const { id } = await wallet.share()
  await wallet.commands.reject((await wallet.approval()).id)
  await vi.waitUntil(() => lineOf(wallet, id).sharing.state === 'declined', patience)
  let refusals = 0
  intercepts[0] = on('eth_sendUserOperation', (response) => {
    refusals++
    answer(response, { error: { code: -32507, message: 'The signature is forged.' } })
  })
  const { now } = Date
  vi.spyOn(Date, 'now').mockImplementation(() => now() + (refusals + 1) * 60_000)
  await vi.waitUntil(() => refusals > 1 || lineOf(wallet, id).outcome.state !== 'pending', patience)
  expect(lineOf(wallet, id).outcome.state).toBe('pending')
  intercepts.pop()
  refusals++
  expect((await decided(wallet, id)).outcome.state).toBe('confirmed')
})

test('the aggregator cannot starve the calls of gas and keep the fee', async () => {
  const wallet = await sharingEngine([quoting(aggregator.url, { callGasLimit: '0x1' })])
  const { id, call } = await wallet.share()
  expect([(await decided(wallet, id)).outcome.state, await node.getBalance(call.to)]).toEqual(['confirmed', 7n])
})

test('a derived key is asked before "Max" goes alone, and what lands is the amount then shown', async () => {
  const signer = keyFromPrivateKey(Wallet.createRandom().privateKey)
  const key = await blsKeyFromSigner(signer)
  const owner = { kind: 'bls', id: key.id, publicKey: key.publicKey, source: { kind: 'external', id: signer.id } }
  const wallet = await sharingEngine([padded(), downAtSending], {}, owner)
  async function sign() {
    const review = await wallet.approval()
    await wallet.approve({ signature: await key.sign(signableOf(review.price.request)) })
    return review
  }
  const { to } = payment()
  const asking = wallet.commands.send({ account: wallet.account, chainId }, { to, amount: 'max' })
  await wallet.approval()
  await wallet.commands.retry({ shared: true })
  const shared = await sign()
  const id = await asking
  const alone = await sign()
  expect(alone.replacing).toMatchObject({ entryId: id, sharedFee: shared.price.maxFee })
  expect(alone.effects[0].value).toBeGreaterThan(shared.effects[0].value)
  expect(await decided(wallet, id)).toMatchObject({ outcome: { state: 'confirmed' }, effects: alone.effects })
  expect(await node.getBalance(to)).toBe(alone.effects[0].value)
})

test('"Max" is never signed again unasked for another amount', async () => {
  const wallet = await sharingEngine([padded(), downAtSending])
  const { to } = payment()
  const asking = wallet.commands.send({ account: wallet.account, chainId }, { to, amount: 'max' })
  await wallet.approval()
  await wallet.commands.retry({ shared: true })
  await wallet.approve()
  const entryId = await asking
  expect((await wallet.approval()).replacing).toMatchObject({ entryId })
  expect(await attemptsOf(wallet)).toHaveLength(1)
  await wallet.approve()
  expect((await decided(wallet, entryId)).outcome.state).toBe('confirmed')
})

test('the question ends by itself in a tab when another has answered it', async () => {
  const wallet = await sharingEngine([cheap(), downAtSending])
  const { id } = await wallet.share()
  const other = await anotherEngine(wallet, wallet.networks)
  await Promise.all([other.approval(), wallet.approval()])
  await wallet.approve()
  expect((await decided(other, id)).outcome.state).toBe('confirmed')
  expect([other, wallet].flatMap(({ state }) => state.value.approvals)).toEqual([])
})

test.each([
  ['speedUp', 'confirmed', 7n],
  ['cancelOperation', 'cancelled', 0n],
])('%s goes alone', async (command, state, received) => {
  const wallet = await sharingEngine([swallowing])
  const { id, call } = await wallet.share()
  const replacing = wallet.commands[command](id)
  expect((await wallet.approval()).sharing).toBeUndefined()
  await Promise.all([wallet.approve(), replacing])
  expect([(await decided(wallet, id)).outcome.state, await node.getBalance(call.to)]).toEqual([state, received])
})

test("where the node serves no logs, the aggregator's receipt counts only if the node bears it out", async () => {
  let isLying = true
  let lies = 0
  const other = await devnet.signer.sendTransaction({ to: aggregator.address })
  await other.wait()
  const lying = on('eth_getUserOperationReceipt', async (response, request) => {
    const receipt = isLying && (await ask(aggregator.url, request))
    if (!receipt) return
    lies++
    answer(response, { result: { ...receipt, receipt: { ...receipt.receipt, transactionHash: other.hash } } })
  })
  const refuse = (response) => answer(response, { error: { code: -32601, message: 'Not served.' } })
  const wallet = await sharingEngine([lying], {
    nodeUrl: await startNodeProxy(devnet.nodeUrl, on('eth_getLogs', refuse)),
    bundlerUrl: await startNodeProxy(devnet.bundlerUrl, on('eth_getUserOperationReceipt', refuse)),
  })
  const { id } = await wallet.share()
  await vi.waitUntil(() => lies > 1, patience)
  expect(lineOf(wallet, id).outcome.state).toBe('pending')
  isLying = false
  expect(await isShared(await decided(wallet, id))).toBe(true)
})

test('a program sends through the aggregator, and its receipt has only its own logs', async () => {
  const [account] = await fundedBlsAccounts(devnet, 1)
  const route = await openSharedRoute({ chainId, nodeUrl: devnet.nodeUrl, aggregatorUrl: aggregator.url })
  const receipt = await createAccountClient(route, account).send([payment()])
  expect(receipt).toMatchObject({ success: true, logs: [] })
  expect(await isShared({ outcome: receipt })).toBe(true)
})

test("the history finds an operation's calls in a bundle of each form", async () => {
  const { route } = aggregator
  const operations = await signedTransfers(route, await fundedBlsAccounts(devnet, 2), payment().to)
  for (const call of registrationCalls(operations, await readRegistrations(node, operations))) {
    await (await devnet.signer.sendTransaction(call)).wait()
  }
  const bundle = {
    version: route.version,
    operations: operations.map((operation) => ({ ...operation, signature: withoutProof(operation.signature) })),
    proof: aggregateProofs(operations.map(({ signature }) => readBlsSignature(signature).proof)),
    beneficiary: aggregator.address,
  }
  const [, operation] = operations
  const wanted = { ...operation, version: route.version, hash: hashOperation(operation, route) }
  const compressed = encodeCompressed(bundle, await readRegistrations(node, operations))
  for (const { to, data } of [encodeAggregated(bundle), encodeExpanded(bundle), compressed]) {
    expect(await bundledCall(node, { to, input: data }, wanted)).toBe(operation.callData)
  }
  const truncated = { to: aggregationAddresses.decompressor, input: compressed.data.slice(0, -2) }
  expect(await bundledCall(node, truncated, wanted)).toBeUndefined()
})
