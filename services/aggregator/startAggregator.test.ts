import { mkdirSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { concat, parseEther, toBeHex, Wallet } from 'ethers'
import { createPublicClient, http } from 'viem'
import { createBundlerClient as viemBundler } from 'viem/account-abstraction'
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest'
import type { Address, Hex } from '../../sdk/chain/index.ts'
import { blsSignature } from '../../sdk/keys/bls/format.ts'
import { readBlsSignature, withoutProof } from '../../sdk/keys/index.ts'
import { ecdsaStubSignature } from '../../sdk/keys/privateKey.ts'
import {
  aggregationAddresses,
  type BundleCall,
  classifyOperationError,
  entryPoints,
  handleOpsCall,
  hashOperation,
  type Operation,
  type Route,
  readRegistrations,
  registrationCalls,
  toRpc,
} from '../../sdk/userop/index.ts'
import { encodeQuote } from '../../sdk/userop/paymaster/quoteData.ts'
import { fundedBlsAccounts, receiptsOf, setBalance, signedCalls, signedTransfers } from '../../test/aggregator.ts'
import { aggregatorRig, gwei, never, patiently, payee, refused, type Two } from '../../test/aggregatorRig.ts'
import { startTestNode, type TestNode } from '../../test/devnetNode.ts'
import { deployTestPaymaster } from '../../test/paymaster.ts'
import { deployDevnet } from '../devnet/deployDevnet.ts'
import { signQuote } from '../paymaster/chain/signQuote.ts'
import { bundleGas, unmeteredGas } from './gas.ts'
import { readMarket } from './prices.ts'

let chain: TestNode

beforeAll(async () => {
  chain = await startTestNode()
  await deployDevnet(chain.nodeUrl)
})
afterAll(() => chain?.stop())

const { anvil, start } = aggregatorRig(() => chain)

async function unregistered({ node }: Route, operation: Operation): Promise<BundleCall[]> {
  const named = [{ ...operation, signature: withoutProof(operation.signature) }]
  return registrationCalls(named, await readRegistrations(node, named))
}

test("twenty accounts' transfers land in one transaction, and a forged one is left out", async () => {
  const { route, send, sendAll, funds, sentCount } = await start({ bundleSize: 20, maxAgeMs: never })
  const to = Wallet.createRandom().address as Address
  const [victim, ...accounts] = (await fundedBlsAccounts(chain, 21)) as Two
  const [genuine, ...operations] = (await signedTransfers(route, [victim, ...accounts], to)) as [Operation, Operation]
  const before = await funds()

  const hashes = await sendAll(operations.slice(0, 10))
  const othersProof = blsSignature(victim.key.publicKey, readBlsSignature(operations[0].signature)?.proof)
  await expect(send({ ...genuine, signature: othersProof })).rejects.toMatchObject(
    refused(-32507, 'signature is not its key'),
  )
  const othersKey = await accounts[0].sign(genuine, route)
  await expect(send({ ...genuine, signature: othersKey })).rejects.toMatchObject(
    refused(-32507, "not by the account's owner"),
  )
  hashes.push(...(await sendAll(operations.slice(10))))

  const receipts = await receiptsOf(route, hashes)
  expect(receipts.filter(({ success }) => success)).toHaveLength(20)
  expect(await sentCount()).toBe(1)
  expect((await anvil('eth_getTransactionByHash', receipts[0]?.transactionHash)).to).toBe(
    aggregationAddresses.decompressor.toLowerCase(),
  )
  expect(await route.node.getBalance(to)).toBe(20_000n)
  expect(await route.node.getBalance(victim.address)).toBe(parseEther('1'))
  expect(await funds()).toBeGreaterThan(before)
})

test('operations that turn bad are told from pending ones, and the others land', async () => {
  const { route, pay, sendAll, status, restart, sentCount } = await start({ maxAgeMs: never })
  const accounts = (await fundedBlsAccounts(chain, 4)) as Two
  // Enough for an account to have its own signature verified, when one is sent alone.
  const operations = await Promise.all(accounts.map((account) => pay(account, { verificationGasLimit: 500_000n })))
  const [first, emptied, sentAlone, last] = (await sendAll(operations)) as [Hex, Hex, Hex, Hex]
  expect(await route.bundler.getOperation(emptied)).toEqual({
    operation: operations[1],
    entryPoint: entryPoints['0.7'],
  })
  expect(await status(emptied)).toEqual({ status: 'pending' })

  await setBalance(chain, accounts[1].address, 0n)
  const alone = await chain.signer.sendTransaction({
    ...handleOpsCall(operations[2] as Operation, '0.7'),
    gasLimit: 2_000_000,
  })
  await alone.wait()
  await restart({ maxAgeMs: 0 })

  const receipts = await receiptsOf(route, [first, last, sentAlone])
  expect(receipts.map(({ success }) => success)).toEqual([true, true, true])
  expect(receipts[2]?.transactionHash).toBe(alone.hash)
  expect(await sentCount()).toBe(1)
  expect(await route.bundler.getOperation(emptied)).toBeNull()
  expect(await status(emptied)).toEqual({ status: 'dropped', reason: "AA21 didn't pay prefund" })
})

test.each(['0.7', '0.8'] as const)(
  'on v%s a bundle of one, at the least that is taken, costs the key nothing',
  async (version) => {
    const aggregator = await start()
    const route = { ...aggregator.route, version }
    const [account] = (await fundedBlsAccounts(chain, 1)) as Two
    const burner = Wallet.createRandom().address as Address
    await anvil('anvil_setCode', burner, '0x5b5f56')
    const shortCalls = Array.from({ length: 99 }, (_, index) => ({
      to: toBeHex(0xabcd00 + index, 20) as Address,
      value: 0n,
      data: '0x' as Hex,
    }))
    const cases = [
      { calls: [{ to: payee, value: 1n, data: '0x' as Hex }], success: true },
      { calls: [{ to: payee, value: 0n, data: `0x${'ab'.repeat(16_000)}` as Hex }], success: true },
      { calls: shortCalls, success: true },
      { calls: [{ to: burner, value: 0n, data: '0x' as Hex }], success: false },
    ]
    for (const { calls, success } of cases) {
      const draft = {
        ...(await signedCalls(route, account, success ? calls : [])),
        callData: account.encodeCalls(calls),
      }
      if (calls === shortCalls) {
        for (const call of await unregistered(route, draft)) await (await chain.signer.sendTransaction(call)).wait()
      }
      // The market's own tip, so that the key earns nothing on the price.
      const { tip } = await readMarket(route.node)
      const least = { ...draft, maxPriorityFeePerGas: tip, preVerificationGas: unmeteredGas(draft) + bundleGas }
      const operation = { ...least, signature: await account.sign(least, route) }
      const before = await aggregator.funds()
      expect(await receiptsOf(route, [await route.bundler.send(operation, version)])).toMatchObject([{ success }])
      expect(await aggregator.funds()).toBeGreaterThan(before)
    }
  },
)

test("a rollup's fee for data is quoted, demanded, and waited out when it rises", async () => {
  const oracle = '0x420000000000000000000000000000000000000F'
  // Answers any call with its length times this price.
  const setPrice = (wei: bigint) =>
    anvil('anvil_setCode', oracle, concat(['0x3667', toBeHex(wei, 8), '0x025f5260205ff3']))
  await setPrice(1000n * gwei)
  onTestFinished(() => anvil('anvil_setCode', oracle, '0x'))
  const { route, pay, send, status, restart, funds } = await start({ maxAgeMs: never })
  const [early, late] = (await fundedBlsAccounts(chain, 2)) as Two
  // Far more data than the other's, and so more to spare in gas, though too little for the new price.
  const operation = await signedCalls(route, early, [{ to: payee, value: 1n, data: `0x${'ab'.repeat(16_000)}` }])
  const withoutData = await pay(late, { preVerificationGas: unmeteredGas(await pay(late)) + bundleGas })
  await expect(send(withoutData)).rejects.toMatchObject(refused(-32602, 'preVerificationGas must be at least'))
  const outrun = await send(operation)

  await setPrice(5000n * gwei)
  const dear = await send(await pay(late))
  await restart({ maxAgeMs: 0 })
  const before = parseEther('10')
  const [receipt] = await receiptsOf(route, [dear])
  const { input } = await anvil('eth_getTransactionByHash', receipt?.transactionHash)
  expect((await funds()) - before).toBeGreaterThan(BigInt(input.length / 2 - 1) * 5000n * gwei)
  expect(await status(outrun)).toEqual({ status: 'pending' })
  await setPrice(1000n * gwei)
  expect(await receiptsOf(route, [outrun])).toMatchObject([{ success: true }])
})

test('prices that assume company hold a lone operation back, and the surplus registers a sender who returns', async () => {
  const { route, pay, send, sendAll, funds, restart, sentCount } = await start({ sharedBy: 2, register: true })
  const accounts = (await fundedBlsAccounts(chain, 2)) as Two
  const lone = await pay(accounts[0])
  expect(lone.preVerificationGas).toBeLessThan(unmeteredGas(lone) + bundleGas)
  const first = await receiptsOf(route, [await send(lone), await send(await pay(accounts[1]))])
  expect(first[0]?.transactionHash).toBe(first[1]?.transactionHash)

  await restart({ sharedBy: 1 })
  const again = await pay(accounts[0], { preVerificationGas: 2_000_000n })
  await receiptsOf(route, await sendAll([again]))
  await vi.waitFor(async () => expect(await unregistered(route, again)).toEqual([]), patiently)
  // Two bundles, the addresses and the key.
  expect(await sentCount()).toBe(4)
  expect(await funds()).toBeGreaterThan(parseEther('10'))
  const [receipt] = await receiptsOf(route, [await send(await pay(accounts[0]))])
  // The proof's 96 bytes and little else.
  expect((await anvil('eth_getTransactionByHash', receipt?.transactionHash)).input.length / 2).toBeLessThan(140)
})

test("the pool and each sender's share are bounded, and a tenth more replaces an operation", async () => {
  const { route, pay, send, status, restart } = await start({ maxAgeMs: never, maxPool: 3, maxPerSender: 2 })
  const [account, ...others] = (await fundedBlsAccounts(chain, 3)) as Two
  const first = await pay(account)
  const replaced = await send(first)
  expect(await send(first)).toBe(replaced)
  const queued = await send(await pay(account, { nonce: 1n, factory: undefined }))
  await expect(send(await pay(account, { nonce: 2n, factory: undefined }))).rejects.toMatchObject(
    refused(-32602, 'maximum number of queued'),
  )
  const race = await Promise.allSettled((await signedTransfers(route, others, payee)).map(send))
  expect(race.filter(({ status }) => status === 'rejected')).toMatchObject([
    { reason: refused(-32504, 'pool is full') },
  ])

  const offer = (percent: bigint) =>
    pay(account, {
      maxFeePerGas: (first.maxFeePerGas * percent) / 100n,
      maxPriorityFeePerGas: (first.maxPriorityFeePerGas * percent) / 100n,
    })
  expect(await send(await offer(109n)).catch(classifyOperationError)).toBe('nonceHeld')
  const replacement = await send(await offer(110n))
  expect(await status(replaced)).toEqual({ status: 'dropped', reason: `Replaced by ${replacement}` })
  await restart({ maxAgeMs: 0 })
  expect(await receiptsOf(route, [replacement, queued])).toMatchObject([{ success: true }, { success: true }])
})

test('a refusal has its code and names the field', async () => {
  const { route, url, ask, pay, send, address, restart } = await start()
  const [account] = (await fundedBlsAccounts(chain, 1)) as Two
  const good = await pay(account)
  const cases: [Partial<Operation>, number, string][] = [
    [{ callData: `0x${'00'.repeat(16_385)}` }, -32602, 'callData must be at most 16384 bytes'],
    [{ callGasLimit: 5_000_000n }, -32602, 'callGasLimit'],
    [{ verificationGasLimit: 4_000_000n }, -32602, 'verificationGasLimit and'],
    [{ verificationGasLimit: good.verificationGasLimit - 1n }, -32602, 'verificationGasLimit must be at least'],
    [{ preVerificationGas: 100_000n }, -32602, 'preVerificationGas must be at least'],
    [{ maxPriorityFeePerGas: 1n }, -32602, 'maxPriorityFeePerGas must be at least'],
    [{ maxFeePerGas: 1n }, -32602, 'maxFeePerGas must be at least'],
    [{ factory: payee }, -32602, "factory must be Sparekey's"],
    [{ sender: payee }, -32602, 'factoryData must be'],
    [{ factory: undefined }, -32500, 'AA20'],
    [{ factory: undefined, sender: entryPoints['0.8'] }, -32602, 'sender must be a Sparekey account'],
    [{ paymaster: payee }, -32501, 'paymaster is not one'],
    [{ nonce: 5n }, -32500, 'AA25'],
  ]
  for (const [changes, code, words] of cases) {
    const operation = { ...good, ...changes }
    await expect(send({ ...operation, signature: await account.sign(operation, route) })).rejects.toMatchObject(
      refused(code, words),
    )
  }
  for (const signature of [ecdsaStubSignature, withoutProof(good.signature)]) {
    await expect(send({ ...good, signature })).rejects.toMatchObject(refused(-32602, "signature must be a BLS key's"))
  }
  const json = toRpc(good, '0.7')
  await expect(ask('eth_sendUserOperation', json, entryPoints['0.6'])).rejects.toMatchObject(
    refused(-32602, 'entryPoint must be'),
  )
  await expect(ask('eth_sendUserOperation', { ...json, nonce: undefined }, entryPoints['0.7'])).rejects.toMatchObject(
    refused(-32602, 'userOperation.nonce is missing'),
  )
  await expect(
    ask('eth_estimateUserOperationGas', json, entryPoints['0.7'], { [payee]: { state: {}, stateDiff: {} } }),
  ).rejects.toMatchObject(refused(-32602, 'both state and stateDiff'))
  const overdraft = [{ to: payee, value: parseEther('2'), data: '0x' as Hex }]
  await expect(signedCalls(route, account, overdraft)).rejects.toMatchObject(refused(-32521, 'callData reverts'))
  expect((await fetch(url, { method: 'POST', body: ' '.repeat(600_000) })).status).toBe(413)
  expect((await fetch(url, { method: 'OPTIONS' })).headers.get('access-control-allow-origin')).toBe('*')

  await setBalance(chain, address, 1n)
  await restart({ clientLimit: 10 })
  await expect(send(good)).rejects.toMatchObject(refused(-32603, 'too little funds'))
  await expect(ask('eth_chainId')).rejects.toMatchObject({ message: expect.stringMatching(/Too many requests|429/) })
})

test('a listed paymaster pays, unless its quote is about to expire', async () => {
  const { paymaster, signerKey } = await deployTestPaymaster(chain)
  const { route, pay, send } = await start({ paymasters: [paymaster] })
  const [account] = (await fundedBlsAccounts(chain, 1)) as Two
  async function sponsored(seconds: number): Promise<Operation> {
    const terms = { way: 'sponsored', validUntil: Math.floor(Date.now() / 1000) + seconds } as const
    const draft = await pay(account, { paymaster, paymasterData: encodeQuote(terms) })
    const operation = signQuote(signerKey.signingKey, draft, route, paymaster, terms)
    return { ...operation, signature: await account.sign(operation, route) }
  }
  await expect(send(await sponsored(50))).rejects.toMatchObject(refused(-32503, 'paymasterData'))
  expect(await receiptsOf(route, [await send(await sponsored(3600))])).toMatchObject([{ success: true }])
  expect(await route.node.getBalance(account.address)).toBe(parseEther('1') - 1n)
})

test('a bundle fits a small block, and an operation that cannot is refused', async () => {
  const { route, pay, send, sendAll, restart, sentCount } = await start({ maxAgeMs: never })
  const accounts = (await fundedBlsAccounts(chain, 2)) as Two
  const { gasLimit } = await anvil('eth_getBlockByNumber', 'latest', false)
  onTestFinished(() => anvil('evm_setBlockGasLimit', gasLimit).then(() => anvil('evm_mine')))
  await anvil('evm_setBlockGasLimit', toBeHex(3_000_000))
  await anvil('evm_mine')
  await expect(send(await pay(accounts[0], { callGasLimit: 3_000_000n }))).rejects.toMatchObject(
    refused(-32602, 'more gas than a block'),
  )
  const hashes = await sendAll(await Promise.all(accounts.map((each) => pay(each, { callGasLimit: 1_500_000n }))))
  await restart({ maxAgeMs: 0 })
  await receiptsOf(route, hashes)
  expect(await sentCount()).toBe(2)
})

test('while the pool cannot be written it accepts nothing, and is unhealthy', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'sparekey-'))
  const { route, url, pay, send } = await start({ folder })
  const [account] = (await fundedBlsAccounts(chain, 1)) as Two
  const operation = await pay(account)
  const health = (code: number) =>
    vi.waitFor(async () => expect((await fetch(`${url}/health`)).status).toBe(code), patiently)
  rmSync(join(folder, 'operations'), { recursive: true })
  await expect(send(operation)).rejects.toMatchObject({ code: -32603 })
  await health(503)
  mkdirSync(join(folder, 'operations'))
  await health(200)
  await receiptsOf(route, [await send(operation)])
})

test('the surplus is not spent on a long list of addresses', async () => {
  const { route, pay, send, sentCount } = await start({ register: true })
  const [lister, plain] = (await fundedBlsAccounts(chain, 2)) as Two
  const list = Array.from({ length: 20 }, (_, index) => ({
    to: toBeHex(0xfedc00 + index, 20) as Address,
    value: 0n,
    data: '0x' as Hex,
  }))
  const generous = { preVerificationGas: 5_000_000n }
  for (const _ of [1, 2]) await receiptsOf(route, [await send(await signedCalls(route, lister, list, generous))])
  await receiptsOf(route, [await send(await pay(plain))])
  const again = await pay(plain)
  await receiptsOf(route, [await send(again)])
  await vi.waitFor(async () => expect(await unregistered(route, again)).toEqual([]), patiently)
  // Four bundles, and the second sender's addresses and key.
  expect(await sentCount()).toBe(6)
})

test("viem's bundler client estimates, sends and follows an operation", async () => {
  const { route, url, pay } = await start()
  const [account] = (await fundedBlsAccounts(chain, 1)) as Two
  const client = viemBundler({ client: createPublicClient({ transport: http(chain.nodeUrl) }), transport: http(url) })
  expect(await client.getChainId()).toBe(31337)
  expect(await client.getSupportedEntryPoints()).toEqual([entryPoints['0.7'], entryPoints['0.8']])

  const entryPointAddress = entryPoints['0.7']
  const operation = await pay(account)
  const { sender, nonce, factory, factoryData, callData, callGasLimit, verificationGasLimit, preVerificationGas } =
    operation
  const draft = { sender, nonce, factory, factoryData, callData, signature: account.stubSignature, entryPointAddress }
  expect(await client.estimateUserOperationGas(draft)).toEqual({
    callGasLimit,
    verificationGasLimit,
    preVerificationGas,
  })
  const hash = await client.sendUserOperation({ ...operation, entryPointAddress })
  expect(hash).toBe(hashOperation(operation, route))
  const receipt = await client.waitForUserOperationReceipt({ hash, pollingInterval: 50 })
  expect(receipt).toMatchObject({ success: true, sender, userOpHash: hash, receipt: { status: 'success' } })
  expect(await client.getUserOperation({ hash })).toMatchObject({
    userOperation: operation,
    transactionHash: receipt.receipt.transactionHash,
    blockNumber: receipt.receipt.blockNumber,
  })
})
