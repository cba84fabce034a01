// Against our own service and contract, and against servers in front of it that lie.
import { toBeHex } from 'ethers'
import * as v from 'valibot'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { testAssets } from '../../../services/devnet/testAssets.ts'
import { signQuote } from '../../../services/paymaster/chain/signQuote.ts'
import { startTestDevnet } from '../../../test/devnet.ts'
import { emptyAccount } from '../../../test/emptyAccount.ts'
import { mintTestAssets } from '../../../test/mintTestAssets.ts'
import { startNodeProxy } from '../../../test/nodeProxy.ts'
import { startTestPaymaster } from '../../../test/paymaster.ts'
import { erc20 } from '../../assets/index.ts'
import { toQuantity } from '../../chain/index.ts'
import { receiptIn } from '../inclusion.ts'
import {
  createPaymaster,
  explainOperationError,
  getNonce,
  handleOpsCall,
  hashOperation,
  maxFee,
  toRpc,
} from '../index.ts'
import { rpcOperation } from '../operation.ts'
import { describeRevertData } from '../revertReason.ts'
import { decodeQuote, encodeQuote, tokenCost } from './quoteData.ts'

const { dollar, gold, old } = testAssets
const postpaid = { way: 'postpaid', token: dollar }
const prepaid = { way: 'prepaid', token: dollar }
const quoteMethods = ['pm_getPaymasterData', 'pm_sponsor_userop']

let devnet
let service

beforeAll(async () => {
  devnet = await startTestDevnet()
  service = await startTestPaymaster(devnet)
})
afterAll(async () => {
  await service?.stop()
  await devnet.stop()
})

const tokenCall = (token, name, ...args) => ({ to: token, value: 0n, data: erc20.encodeCall(name, args) })
const allow = (token, amount) => tokenCall(token, 'approve', service.paymaster, amount)

/** An account with tokens and no ether. */
async function holder({ version = '0.7', chain = devnet, ...settings } = {}) {
  const account = await emptyAccount(chain, version, {
    paymaster: createPaymaster({ ...service.settings, ...settings }),
  })
  await mintTestAssets(devnet, account.address)
  return account
}

/** The service, with each answer passed through `change(result, request)`. */
async function altered(change) {
  const methods = []
  const url = await startNodeProxy(service.url, async (request, response) => {
    methods.push(request.method)
    const headers = { 'content-type': 'application/json' }
    const answer = await (await fetch(service.url, { method: 'POST', headers, body: JSON.stringify(request) })).json()
    const result = answer.result && (await change(answer.result, request))
    response.end(JSON.stringify(result?.error ? result : result ? { result } : answer))
  })
  return { url, quotes: () => methods.filter((method) => quoteMethods.includes(method)).length }
}

/** A v0.7 service whose quotes `change(operation, terms)` alters, signed with the real key. */
function resigning(change) {
  return altered(async (result, { method, params }) => {
    if (method !== 'pm_getPaymasterData') return undefined
    const operation = v.parse(rpcOperation, { ...params[0], ...result })
    const terms = decodeQuote(operation.paymasterData)
    await change(operation, terms)
    const domain = { version: '0.7', chainId: devnet.network.chainId }
    return toRpc(signQuote(service.signerKey.signingKey, operation, domain, service.paymaster, terms), '0.7')
  })
}

test.each([
  ['erc7677', '0.6', old],
  ['erc7677', '0.7', old],
  ['erc7677', '0.8', old],
  ['startale', '0.7', dollar],
  ['nero', '0.6', gold],
])(
  '%s on v%s pays after from the first operation on, is sponsored, and pays before',
  async (dialect, version, token) => {
    const { client, route, address, call, send, tokens } = await holder({ dialect, version })
    const allowance = () => erc20.read(route.node, token, 'allowance', [address, service.paymaster])
    async function pay(way) {
      const before = await tokens(token)
      const { operation, charge, validUntil } = await client.quote([call], { payment: { way, token } })
      expect(validUntil).toBeGreaterThan((await route.node.getBlock()).timestamp)
      expect(await send(operation)).toMatchObject({ success: true })
      const paid = before - (await tokens(token))
      expect(paid).toBeGreaterThan(0n)
      expect(charge).toEqual({ token, spender: service.paymaster, most: charge.most, ceiling: charge.most })
      return charge.most - paid
    }

    const left = await pay('postpaid')
    expect(left).toBeGreaterThan(0n)
    expect(await allowance()).toBe(left)
    // The old token would refuse to change what is left.
    expect(await pay('postpaid')).toBe(await allowance())

    const held = await tokens(token)
    expect(await client.send([allow(token, 0n), allow(token, held)])).toMatchObject({ success: true })
    expect(await tokens(token)).toBe(held)
    expect(await pay('prepaid')).toBeGreaterThan(0n)
    expect(await route.node.getBalance(address)).toBe(0n)
  },
)

test('too little of the token, or of its allowance, is said in its own units', async () => {
  const { client, call, tokens } = await holder()
  const failure = (payment) => client.send([call], { payment }).catch(({ kind, message }) => [kind, message])
  expect(await failure(prepaid)).toEqual(['allowance', expect.stringMatching(/^The paymaster may take 0 TDOL\./)])
  await client.send([allow(dollar, 5n)])
  expect((await failure(prepaid))[1]).toMatch(/0\.000005 TDOL/)

  const giveAway = (amount) => tokenCall(dollar, 'transfer', call.to, amount)
  const all = await tokens(dollar)
  const verdict = await client.simulate([giveAway(all)], { payment: postpaid })
  expect(verdict).toMatchObject({ ok: false, reason: expect.stringMatching(/balance/) })

  await client.send([giveAway(all - 7n), allow(dollar, all)])
  for (const payment of [prepaid, postpaid]) expect((await failure(payment))[1]).toMatch(/holds 0\.000007 TDOL/)
})

test('a fee that can no longer be collected undoes the calls, and the receipt says why', async () => {
  const { client, route, call, tokens } = await holder()
  await client.send([call])
  const half = (await tokens(dollar)) / 2n
  const giveHalf = tokenCall(dollar, 'transfer', call.to, half)
  const { operation } = await client.quote([giveHalf], { payment: postpaid })
  await client.send([giveHalf], { nonceKey: 1n })
  const signed = await client.sign(operation)
  // A bundler may drop it, so it goes straight to the EntryPoint.
  const { hash } = await devnet.signer.sendTransaction({ ...handleOpsCall(signed, '0.7'), gasLimit: 2_000_000 })
  await devnet.signer.provider.waitForTransaction(hash)
  const receipt = receiptIn((await route.node.getTransactionReceipt(hash)).logs, '0.7', hashOperation(signed, route))
  expect(receipt.success).toBe(false)
  expect(describeRevertData(receipt.revertData)).toBe("the token's balance or allowance does not cover the fee")
  expect(await tokens(dollar)).toBe(half)
})

test('a refusal is final: an account with ether does not pay instead', async () => {
  const { apiKey } = await service.addProject({ freeGas: { addresses: [] } })
  const { client, route, address, call } = await holder({ apiKey })
  await devnet.signer.provider.send('anvil_setBalance', [address, toQuantity(10n ** 18n)])
  await expect(client.send([call])).rejects.toMatchObject({ name: 'PaymasterError', kind: 'refused', code: -32501 })
  await expect(client.send([call], { payment: postpaid })).rejects.toThrow('does not offer to take TDOL')
  expect(await client.simulate([call])).toMatchObject({ ok: false, kind: 'invalid' })
  expect(await getNonce(route.node, '0.7', address)).toBe(0n)
})

test('a simulation, or a fee above the cap, asks for no quote', async () => {
  const { url, quotes } = await altered(() => undefined)
  const { client, call } = await holder({ url })
  expect(await client.simulate([call], { payment: postpaid })).toEqual({ ok: true })
  const capped = client.send([call], { payment: postpaid, maxCharge: 10n })
  await expect(capped).rejects.toMatchObject({
    kind: 'overpriced',
    message: expect.stringMatching(/cap of 0\.00001 TDOL/),
  })
  expect(quotes()).toBe(0)
})

test('a final stub is used as it is, unless the calls change after it', async () => {
  const { url, quotes } = await altered((result) => ({ ...result, isFinal: true }))
  const { client, call } = await holder({ url })
  await client.prepare([call])
  expect(quotes()).toBe(0)
  expect(await client.send([call], { payment: postpaid })).toMatchObject({ success: true })
  expect(quotes()).toBe(1)
})

test("Startale's own limits and fees are used, and the approval follows them", async () => {
  const fees = { maxFeePerGas: 0n }
  const { url, quotes } = await resigning((operation) => {
    fees.maxFeePerGas ||= (operation.maxFeePerGas * 3n) / 2n
    Object.assign(operation, fees, { callGasLimit: 222_222n })
  })
  const { client, call, send } = await holder({ url, dialect: 'startale' })
  const { operation, charge } = await client.quote([call], { payment: postpaid })
  expect(operation).toMatchObject({ ...fees, callGasLimit: 222_222n })
  expect(quotes()).toBe(2)
  expect(charge.most).toBeGreaterThanOrEqual(
    tokenCost(maxFee(operation, '0.7'), decodeQuote(operation.paymasterData).rate),
  )
  expect(operation.callData).toContain(allow(dollar, charge.most).data.slice(2))
  expect(await send(operation)).toMatchObject({ success: true })
})

describe('a paymaster that lies', () => {
  const sponsored = { way: 'sponsored' }
  const charging = { way: 'postpaid', token: dollar, rate: 1n, overheadGas: 0n }
  let account
  beforeAll(async () => {
    account = await holder()
    await account.client.send([allow(dollar, 10n ** 9n)])
  })

  async function failure(url, options) {
    const paymaster = createPaymaster({ ...service.settings, url })
    const onSigned = expect.unreachable
    const { kind, message } = await account.client
      .send([account.call], { paymaster, onSigned, ...options })
      .catch((error) => error)
    return `${kind}: ${message}`
  }

  test.each([
    [
      'charges for what it sponsors',
      sponsored,
      (_, terms) => Object.assign(terms, charging),
      /^badAnswer.*postpaid one/,
    ],
    ['takes before instead of after', postpaid, (_, terms) => Object.assign(terms, { way: 'prepaid' }), /^badAnswer/],
    ['takes another token', prepaid, (_, terms) => Object.assign(terms, { token: gold }), /^badAnswer.*another token/],
    ['raises its rate', prepaid, (_, terms) => terms.rate++, /^overpriced.*has risen/],
    [
      'changes the calls',
      sponsored,
      (operation) => Object.assign(operation, { callData: '0x' }),
      /^badAnswer.*callData/,
    ],
    [
      'inflates the gas',
      prepaid,
      (operation) => Object.assign(operation, { preVerificationGas: 10n ** 7n }),
      /far above/,
    ],
    [
      'raises its fee at each quote',
      postpaid,
      (operation) => Object.assign(operation, { maxFeePerGas: (operation.maxFeePerGas * 12n) / 10n }),
      /^overpriced.*keeps raising/,
    ],
  ])('is refused when it %s', async (_, payment, change, expected) => {
    expect(await failure((await resigning(change)).url, { payment })).toMatch(expected)
  })

  test.each([prepaid, postpaid])('cannot pass the cap with its own fees, $way', async (payment) => {
    const { charge } = await account.client.quote([account.call], { payment })
    const { url } = await resigning((operation) => {
      operation.maxFeePerGas *= 2n
    })
    expect(await failure(url, { payment, maxCharge: (charge.most * 3n) / 2n })).toMatch(/^overpriced.*above the cap/)
  })

  test('cannot raise the approval with the limits of its stub', async () => {
    const { url } = await altered((result) => ({ ...result, paymasterPostOpGasLimit: toQuantity(10n ** 7n) }))
    expect(await failure(url, { payment: postpaid })).toMatch(/^overpriced.*paymasterPostOpGasLimit/)
  })

  test('cannot misstate decimals, or answer for another contract than it offered', async () => {
    const decimals = await altered(
      (list) => list.feeQuotes && { ...list, feeQuotes: list.feeQuotes.map((quote) => ({ ...quote, decimal: 18 })) },
    )
    expect(await failure(decimals.url, { payment: postpaid })).toMatch(/^badAnswer.*18 decimals; it has 6/)
    const other = await altered(
      (result, { method }) => method === 'pm_getPaymasterData' && { ...result, paymaster: gold },
    )
    expect(await failure(other.url, { payment: postpaid })).toMatch(/^badAnswer.*but offered/)
  })

  test('with a contract that is not ours, a cap on paying before counts the whole allowance', async () => {
    // Ours with a byte added, which works the same and is not recognised.
    const { provider } = devnet.signer
    const code = await provider.send('eth_getCode', [service.paymaster, 'latest'])
    await provider.send('anvil_setCode', [service.paymaster, `${code}00`])
    onTestFinished(() => provider.send('anvil_setCode', [service.paymaster, code]))
    const { charge } = await account.client.quote([account.call], { payment: prepaid })
    expect(charge.ceiling).toBe(10n ** 9n)
    expect(await failure(service.url, { payment: prepaid, maxCharge: charge.most * 2n })).toMatch(
      /could take 1000 TDOL/,
    )
  })

  test('has a forged signature explained', async () => {
    const forge = (result) =>
      result.paymasterData && { ...result, paymasterData: encodeQuote(decodeQuote(result.paymasterData)) }
    const paymaster = createPaymaster({ ...service.settings, url: (await altered(forge)).url })
    const error = await account.client.send([account.call], { paymaster }).catch((thrown) => thrown)
    expect(explainOperationError(error)).toMatch(/paymaster's signature/)
  })
})

describe('expiry', () => {
  const expire = (terms) => Object.assign(terms, { validUntil: 1 })

  test("the paymaster's -32503 is rebuilt three times", async () => {
    const late = { error: { code: -32503, message: 'Out of time' } }
    const { url, quotes } = await altered((_, { method }) => quoteMethods.includes(method) && late)
    const { client, call } = await holder({ url, dialect: 'nero', version: '0.6' })
    await expect(client.send([call])).rejects.toMatchObject({ kind: 'expired' })
    expect(quotes()).toBe(4)
  })

  test('a quote that expired on its way is renewed', async () => {
    const { url, quotes } = await resigning((_, terms) => quotes() === 1 && expire(terms))
    const { client, call } = await holder({ url })
    expect(await client.send([call], { payment: postpaid })).toMatchObject({ success: true })
    expect(quotes()).toBe(2)
  })

  test('a quote that expired while the bundler had it is renewed, under the same nonce', async () => {
    let sends = 0
    // It takes the first operation and forgets it, as a bundler does with one that expires in its pool.
    const bundlerUrl = await startNodeProxy(devnet.bundlerUrl, ({ method }, response) => {
      if (method === 'eth_sendUserOperation' && ++sends === 1) response.end(JSON.stringify({ result: toBeHex(1, 32) }))
    })
    const { url, quotes } = await resigning((_, terms) => quotes() === 1 && expire(terms))
    const { client, call } = await holder({ url, chain: { ...devnet, network: { ...devnet.network, bundlerUrl } } })
    const nonces = []
    expect(await client.send([call], { onSigned: ({ nonce }) => nonces.push(nonce) })).toMatchObject({ success: true })
    expect([nonces, sends]).toEqual([[0n, 0n], 3])
  })
})

test('concurrent sends under several nonce keys pay after in a token that forbids changing an allowance', async () => {
  const { client, call } = await holder()
  const payment = { way: 'postpaid', token: old }
  const receipts = await Promise.all([0n, 0n, 1n, 2n].map((nonceKey) => client.send([call], { payment, nonceKey })))
  expect(receipts.map(({ success }) => success)).toEqual([true, true, true, true])
})
