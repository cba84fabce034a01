import { createHash } from 'node:crypto'
import { once } from 'node:events'
import { createServer } from 'node:http'
import { json } from 'node:stream/consumers'
import { AbiCoder, concat, getBytes, Interface, Wallet } from 'ethers'
import { getUserOperationHash } from 'viem/account-abstraction'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { accountContract, encodeCalls } from '../../../sdk/account/calls.ts'
import { sparekeyAccount } from '../../../sdk/account/index.ts'
import { erc20 } from '../../../sdk/assets/index.ts'
import { keyFromPrivateKey } from '../../../sdk/keys/index.ts'
import { entryPoints } from '../../../sdk/userop/index.ts'
import { decodeQuote } from '../../../sdk/userop/paymaster/quoteData.ts'
import { startTestDevnet } from '../../../test/devnet.ts'
import { mintTestAssets } from '../../../test/mintTestAssets.ts'
import { startTestPaymaster } from '../../../test/paymaster.ts'
import { devnetPolicy } from '../../devnet/devnetPolicy.ts'
import { testAssets } from '../../devnet/testAssets.ts'

const token = testAssets.dollar
const free = { freeGas: { addresses: 'all' } }
const newAddress = () => Wallet.createRandom().address
const callTo = (to, data = '0x') => ({ to, value: 0n, data })
const gas = { callGasLimit: '0x20000', verificationGasLimit: '0x20000', maxFeePerGas: '0x3b9aca00' }
const refused = (words) => ({ code: -32501, message: expect.stringContaining(words) })
const signed = { paymasterData: expect.any(String) }

let devnet
let service
const anvil = (method, ...params) => devnet.signer.provider.send(method, params)

beforeAll(async () => {
  devnet = await startTestDevnet()
  service = await startTestPaymaster(devnet, { proxies: 1, rateLimits: { key: 0, policy: 0, client: 200 } })
})
afterAll(async () => {
  await service.stop()
  await devnet.stop()
})

function requestFor(fields = {}, context = {}, method = 'pm_getPaymasterData') {
  const operation = { sender: newAddress(), nonce: '0x0', callData: '0x', ...gas, ...fields }
  return { id: 1, method, params: [operation, entryPoints['0.7'], '31337', context] }
}
const post = (body, headers) => fetch(service.url, { method: 'POST', headers, body: JSON.stringify(body) })
async function ask(request, headers) {
  const { result, error } = await (await post(request, headers)).json()
  return error ?? result
}
async function under(policy) {
  const { apiKey } = await service.addProject(policy)
  return (...request) => ask(requestFor(...request), { 'x-api-key': apiKey })
}

const owner = Wallet.createRandom()
let accounts = 0n
/** The fields of a new account's first operation. It holds the test tokens. */
async function newAccount() {
  const key = keyFromPrivateKey(owner.privateKey)
  const account = sparekeyAccount({ factory: devnet.factory, firstOwner: key.id, index: accounts++ }, key)
  await mintTestAssets(devnet, account.address)
  return { sender: account.address, ...account.creation, signature: account.stubSignature }
}
async function call(url, method, params) {
  const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method, params })
  const { result, error } = await (
    await fetch(url, { method: 'POST', headers: { 'content-type': 'application/json' }, body })
  ).json()
  expect(error).toBeUndefined()
  return result
}
async function landSponsored({ url, ledger }, account, calls) {
  const operation = { ...account, nonce: '0x0', callData: encodeCalls(calls) }
  const asked = [operation, entryPoints['0.7'], '31337', { calculateGasLimits: true }]
  const { sponsor: _, ...fields } = await call(url, 'pm_getPaymasterData', asked)
  const userOperation = { ...operation, ...fields }
  const domain = { chainId: 31337, entryPointAddress: entryPoints['0.7'], entryPointVersion: '0.7' }
  const numbers = Object.entries(userOperation).map(([name, value]) => [
    name,
    /Gas|nonce/.test(name) ? BigInt(value) : value,
  ])
  const hash = getUserOperationHash({ ...domain, userOperation: Object.fromEntries(numbers) })
  const params = [{ ...userOperation, signature: await owner.signMessage(getBytes(hash)) }, entryPoints['0.7']]
  await call(devnet.bundlerUrl, 'eth_sendUserOperation', params)
  await expect
    .poll(() => ledger.operations(), { timeout: 20_000 })
    .toContainEqual(expect.objectContaining({ hash, way: 'sponsored', success: true }))
  return hash
}

test.each([
  [{ sender: '0x12' }, {}, 'userOperation.sender is not a valid address'],
  [{ nonce: undefined }, {}, 'userOperation.nonce is missing'],
  [{ nonce: `0x1${'0'.repeat(64)}` }, {}, 'userOperation.nonce'],
  [{ maxFeePerGas: '0x0' }, {}, 'userOperation.maxFeePerGas must be above zero'],
  [{ callGasLimit: `0x1${'0'.repeat(30)}` }, {}, 'userOperation.callGasLimit must be below'],
  [{ factory: '0x7702' }, {}, 'userOperation.factory is for an EIP-7702 account'],
  [{ eip7702Auth: {} }, {}, 'userOperation.eip7702Auth is for an EIP-7702 account'],
  [{}, { way: 'prepaid' }, 'context.token is missing'],
])('%j with %j is refused by its field', async (fields, context, words) => {
  expect(await ask(requestFor(fields, context))).toEqual({ code: -32602, message: expect.stringContaining(words) })
})

test('bodies, batches and request rates are bounded', async () => {
  expect((await post('x'.repeat(600_000))).status).toBe(413)
  expect((await post(Array(21).fill({}))).status).toBe(400)
  const proxied = { 'x-forwarded-for': '192.0.2.1' }
  for (let batch = 0; batch < 10; batch++) await post(Array(20).fill({ id: 1, method: 'eth_chainId' }), proxied)
  const limited = await post(requestFor(), proxied)
  expect([limited.status, Number(limited.headers.get('retry-after')) > 0]).toEqual([429, true])
  expect(await ask(requestFor())).toMatchObject(signed)
})

test('a policy id alone serves only a public policy, and only its origins', async () => {
  expect(await ask(requestFor({}, await service.addProject(free)))).toEqual(refused('needs an API key'))
  const { policyId } = await service.addProject({ ...free, public: true, allowedOrigins: ['https://dapp.example'] })
  expect(await ask(requestFor({}, { policyId }), { origin: 'https://dapp.example' })).toMatchObject(signed)
  expect(await ask(requestFor({}, { policyId }), { origin: 'https://other.example' })).toEqual(refused('origin'))
})

test('free gas keeps to its list, limits, ceiling and cap, and a stub uses none up', async () => {
  const sender = newAddress()
  const limits = [{ per: 'address', period: 'day', count: 1 }]
  const quote = await under({ freeGas: { addresses: [sender], limits }, maxGasPriceWei: '1000000000' })
  expect(await quote()).toEqual(refused('does not sponsor'))
  expect(await quote({ sender, maxFeePerGas: '0x3b9aca01' })).toEqual(refused('ceiling'))
  expect(await quote({ sender, nonce: '0x5' }, {}, 'pm_getPaymasterStubData')).toMatchObject(signed)
  expect(await quote({ sender })).toMatchObject({ paymasterVerificationGasLimit: '0x7530' })
  expect(await quote({ sender, nonce: '0x1' })).toEqual(refused('no free operations left'))
  expect(await (await under({ ...free, dailyCapWei: '1000' }))()).toEqual(refused('daily cap'))
})

test("only allowed contracts are called, besides the fee's approval, and credit needs the token", async () => {
  const [allowed, other, sender] = [newAddress(), newAddress(), newAddress()]
  const quote = await under({ ...devnetPolicy, allowedContracts: [allowed] })
  const callData = encodeCalls([callTo(allowed)])
  const bySession = accountContract.encodeCall('actAsSessionKey', [sender, [callTo(allowed), callTo(other)]])
  expect(await quote({ callData })).toMatchObject(signed)
  expect(await quote({ callData: bySession })).toEqual(refused(other))
  expect(await quote({ callData: `${callData}00` })).toEqual(refused('cannot read'))

  const approving = encodeCalls([
    callTo(allowed),
    callTo(token, erc20.encodeCall('approve', [service.address, 10n ** 7n])),
  ])
  expect(await quote({ sender, callData: approving })).toEqual(refused(token))
  expect(await quote({ sender, callData: approving }, { token })).toEqual(refused('holds 0 TDOL'))
  await mintTestAssets(devnet, sender)
  expect(await quote({ sender, callData }, { token })).toEqual(refused('must approve'))
  expect(await quote({ sender, callData: approving }, { token })).toMatchObject(signed)
})

test('no quote lets a sender who bundles take the deposit as a tip or as preVerificationGas', async () => {
  const sender = newAddress()
  await mintTestAssets(devnet, sender)
  const callData = encodeCalls([callTo(token, erc20.encodeCall('approve', [service.address, 10n ** 9n]))])
  const tipping = { sender, callData, maxFeePerGas: '0x746a528800', maxPriorityFeePerGas: '0x746a528800' }
  expect(await ask(requestFor(tipping))).toEqual(refused('tip of 500 gwei'))
  expect(await ask(requestFor(tipping, { token }))).toEqual(refused('tip of 500 gwei'))
  expect(await ask(requestFor({ ...tipping, maxPriorityFeePerGas: '0x1' }))).toMatchObject(signed)
  expect(await (await under({ ...free, maxGasPriceWei: '500000000000' }))(tipping)).toMatchObject(signed)

  const padded = { ...(await newAccount()), callData, preVerificationGas: '0x5f5e100' }
  expect(await ask(requestFor(padded))).toEqual(refused('preVerificationGas is 100000000'))
  expect(await ask(requestFor(padded, { token }))).toEqual(refused('preVerificationGas is 100000000'))
  expect(await ask(requestFor({ ...padded, preVerificationGas: '0x30d40' }))).toMatchObject(signed)
})

test('a prepaid quote that could not land holds nothing, and one that can is estimated', async () => {
  const account = await newAccount()
  const prepaid = { token, way: 'prepaid' }
  const before = await service.ledger.held()
  expect(await ask(requestFor({ callGasLimit: '0x1000000000' }, prepaid))).toEqual(refused('holds 0 TDOL'))
  expect(await ask(requestFor(account, prepaid))).toEqual(refused(', before this operation'))
  expect(await service.ledger.held()).toEqual(before)

  await landSponsored(service, account, [callTo(token, erc20.encodeCall('approve', [service.address, 10n ** 9n]))])
  const blank = {
    sender: account.sender,
    nonce: '0x1',
    callGasLimit: null,
    verificationGasLimit: null,
    maxFeePerGas: null,
  }
  for (const context of [{}, prepaid]) {
    const answer = await ask(requestFor(blank, { ...context, calculateGasLimits: true }))
    expect(answer).toMatchObject(signed)
    expect(decodeQuote(answer.paymasterData).way).toBe(context.way ?? 'sponsored')
    for (const name of ['verificationGasLimit', 'preVerificationGas', 'maxFeePerGas']) {
      expect(Number(answer[name])).toBeGreaterThan(21_000)
    }
  }
})

test('a key does only what its scopes allow', async () => {
  const { projectId } = await service.addProject(free)
  for (const [scope, allowed, barred] of [
    ['paymaster:read', 'pm_getFeeQuotes', 'pm_getPaymasterData'],
    ['paymaster:sponsor', 'pm_getPaymasterData', 'pm_getFeeQuotes'],
  ]) {
    const headers = { 'x-api-key': (await service.projects.createKey(projectId, { name: scope, scopes: [scope] })).key }
    expect(await ask(requestFor({}, {}, allowed), headers)).not.toHaveProperty('code')
    expect(await ask(requestFor({}, {}, barred), headers)).toEqual(refused('lacks the scope'))
  }
})

test("a SimpleAccount's batches keep to the allowed contracts", async () => {
  const [allowed, other] = [newAddress(), newAddress()]
  const quote = await under({ ...free, allowedContracts: [allowed] })
  const batch = (types, ...columns) =>
    new Interface([`function executeBatch(${types})`]).encodeFunctionData('executeBatch', columns)
  const v06 = (to) => batch('address[],bytes[]', [allowed, to], ['0x', '0x'])
  const v07 = (to, values = []) => batch('address[],uint256[],bytes[]', [allowed, to], values, ['0x', '0x'])
  for (const encode of [v06, v07]) {
    expect(await quote({ callData: encode(allowed) })).toMatchObject(signed)
    expect(await quote({ callData: encode(other) })).toEqual(refused(other))
  }
  expect(await quote({ callData: v07(allowed, [1]) })).toEqual(refused('cannot read'))
})

test('the lists of prices have the premium in them, and no figure in dollars', async () => {
  const params = [requestFor().params[0], '', entryPoints['0.6']]
  const { freeGas, native, tokens } = await ask({ id: 1, method: 'pm_supported_tokens', params })
  expect([freeGas, native.gas]).toEqual([true, '0.000524288'])
  expect(tokens[0]).toMatchObject({ token, symbol: 'TDOL', decimals: 6, price: 2625, ways: ['prepaid', 'postpaid'] })
  expect((await ask(requestFor({}, {}, 'pm_getFeeQuotes'))).feeQuotes[0]).not.toHaveProperty('maxGasFeeUSD')
})

test('an operation that lands with no quote is warned of', async () => {
  const other = await startTestPaymaster(devnet, { contract: service })
  onTestFinished(other.stop)
  const hash = await landSponsored(other, await newAccount(), [callTo(newAddress())])
  await expect
    .poll(() => service.warnings, { timeout: 20_000 })
    .toEqual([expect.stringContaining(`${hash} was paid for with no quote`)])
  expect(other.warnings.join()).not.toContain(hash)
})

test.each([
  [50_000n, 0, { feeQuotes: [{ exchangeRate: '0x77359400' }] }, true],
  [2000n * 10n ** 8n, 0, { feeQuotes: [{ exchangeRate: '0x77359400', rate: '0x83215600', ways: ['prepaid'] }] }],
  [2000n * 10n ** 8n, 7200, { unsupportedTokens: [{ reason: expect.stringContaining('stale') }] }],
  [0n, 0, { unsupportedTokens: [{ reason: expect.stringContaining('above zero') }] }],
  [-1n, 0, { unsupportedTokens: [{ reason: expect.stringContaining('above zero') }] }],
])('a feed that says %i and is %i s old', async (answer, age, expected, inverse = false) => {
  const feed = newAddress()
  const updatedAt = Math.floor(Date.now() / 1000) - age
  const round = AbiCoder.defaultAbiCoder().encode(Array(5).fill('int256'), [8, answer, 0, updatedAt, 8])
  // Returns the 160 bytes after its own 12 to any call, so its decimals are the round's id.
  await anvil('anvil_setCode', feed, concat(['0x60a0600c60003960a06000f3', round]))
  const quote = await under({
    tokens: [{ address: token, rate: { feed, inverse }, premiumPercent: 10 }],
    prepayOnly: true,
  })
  expect(await quote({}, {}, 'pm_getFeeQuotes')).toMatchObject({ freeGas: false, ...expected })
})

test.each([
  ['passes', (response) => response.end('{"status":1}'), signed],
  ['refuses', (response) => response.end('{"status":2}'), refused('declined')],
  ['is over its limit', (response) => response.end('{"status":3}'), refused('limit')],
  ['hangs', (response) => response.write('{"status":1}'), refused('in time')],
  ['redirects', (response) => response.writeHead(307, { location: '/' }).end(), refused('HTTP 307')],
  ['says too much', (response) => response.end(`{"status":1}${' '.repeat(5000)}`), refused('too long')],
  ['talks nonsense', (response) => response.end('{"status":true}'), refused('no valid status')],
])('a callback that %s', async (_name, answer, expected) => {
  const isSigned = []
  const server = createServer(async (request, response) => {
    const pairs = Object.entries(await json(request)).sort(([a], [b]) => a.localeCompare(b))
    isSigned.push(
      request.headers['api-signature'] ===
        createHash('md5')
          .update(`${pairs.flat().join('')}k`)
          .digest('hex'),
    )
    answer(response)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => server.close().closeAllConnections())
  const quote = await under({ ...free, callback: { url: `http://127.0.0.1:${server.address().port}`, key: 'k' } })
  expect(await quote()).toMatchObject(expected)
  expect(isSigned).toEqual([true])
})

test("a quote outlasts a chain's clock that was moved ahead, even with no block since", async () => {
  const month = 30 * 86_400
  await anvil('evm_increaseTime', month)
  const validUntil = async () =>
    decodeQuote((await ask(requestFor({}, {}, 'pm_getPaymasterStubData'))).paymasterData).validUntil
  await expect.poll(validUntil, { timeout: 10_000 }).toBeGreaterThan(Date.now() / 1000 + month)
})
