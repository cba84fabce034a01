import { randomUUID } from 'node:crypto'
import { Contract, id, parseEther } from 'ethers'
import fc from 'fast-check'
import { afterAll, beforeAll, beforeEach, describe, expect, test, vi } from 'vitest'
import { type Address, createNodeClient, defineContract, type Hex } from '../../../sdk/chain/index.ts'
import { entryPoints, hashOperation, maxFee, type Operation } from '../../../sdk/userop/index.ts'
import { tokenCost } from '../../../sdk/userop/paymaster/quoteData.ts'
import { memoryDatabase } from '../../../test/memoryDatabase.ts'
import { startNodeProxy } from '../../../test/nodeProxy.ts'
import { type PaidChain, paidDomain, startPaidChain } from '../../../test/paidOperations.ts'
import { startTestPostgres, type TestPostgres } from '../../../test/postgres.ts'
import { testTokenAbi } from '../../devnet/contracts.generated.ts'
import { testAssets } from '../../devnet/testAssets.ts'
import { nextAdvance } from '../../follow/nextAdvance.ts'
import { signQuote } from '../chain/signQuote.ts'
import { type Database, openDatabase } from '../database/index.ts'
import { type Budget, type Ledger, type LedgerOptions, openLedger, type SignedQuote, type Way } from './index.ts'

const token = defineContract(testTokenAbi)
const price = { token: testAssets.dollar, rate: 2_000_000_000n, overheadGas: 20_000n }
const oneADay: Budget = { limits: [{ per: 'address', period: 'day', count: 1 }] }
const [ann, bob]: [Address, Address] = [`0x${'aa'.repeat(20)}`, `0x${'bb'.repeat(20)}`]
const nothing = { count: 0, wei: 0n }

let chain: PaidChain
let postgres: TestPostgres
let accounts = 0

beforeAll(async () => {
  ;[chain, postgres] = await Promise.all([startPaidChain(), startTestPostgres()])
})
afterAll(() => Promise.all([chain.stop(), postgres.stop()]))

const anvil = (method: string, ...params: unknown[]) => chain.signer.provider.send(method, params)
const chainTime = async () => Number((await chain.node.getBlock()).timestamp)

function quote(fields: Partial<SignedQuote> = {}): SignedQuote {
  const whose = { projectId: 'project', policyId: 'policy', sender: ann, nonce: 0n, version: '0.7' } as const
  return { ...whose, hash: id(randomUUID()) as Hex, way: 'sponsored', wei: 10n, validUntil: 2 ** 40, ...fields }
}

async function sign(draft: Operation, way: Way = 'sponsored') {
  const validUntil = (await chainTime()) + 600
  const terms = way === 'sponsored' ? { way, validUntil } : { way, validUntil, ...price }
  const operation = signQuote(chain.quoteKey, draft, paidDomain, chain.paymaster, terms)
  const wei = maxFee(operation, paidDomain.version)
  const charge = way === 'sponsored' ? undefined : { token: price.token, most: tokenCost(wei, price.rate) }
  const { sender, nonce } = operation
  return {
    operation,
    ...quote({ hash: hashOperation(operation, paidDomain), sender, nonce, way, wei, validUntil, charge }),
  }
}

/** The first operation of a new account that holds dollars, which lets the paymaster take `allowance`. */
async function approving(allowance: bigint) {
  const data = token.encodeCall('approve', [chain.paymaster, allowance])
  const draft = await chain.draft(++accounts, { to: price.token, data })
  const mint = token.encodeCall('mint', [draft.sender, 10n ** 9n])
  await (await chain.signer.sendTransaction({ to: price.token, data: mint })).wait()
  return draft
}

function next({ factory: _, factoryData: __, ...draft }: Operation): Operation {
  return { ...draft, nonce: draft.nonce + 1n }
}

async function settle(ledger: Ledger) {
  const advance = await nextAdvance(chain.node, ledger.settle.trail(), 1000n)
  await ledger.settle.commit(await ledger.settle.read(advance), advance)
}

describe.each(['PGlite', 'PostgreSQL'])('on %s', (kind) => {
  let database: Database
  let ledger: Ledger
  let now: number

  const open = (options: Partial<LedgerOptions> = {}) =>
    openLedger({ database, node: chain.node, chainId: 31337n, paymaster: chain.paymaster, now: () => now, ...options })
  const refusal = async (fields: Partial<SignedQuote>, budget: Budget) =>
    (await ledger.reserve(quote(fields), budget))?.kind
  const held = async () => (await ledger.held())['0.7']
  const books = async () => [
    await database.query('select * from counters order by key'),
    await ledger.usage({ since: '2000-01-01' }),
    await ledger.operations(),
  ]

  beforeAll(async () => {
    database = await openDatabase(kind === 'PGlite' ? await memoryDatabase() : { url: await postgres.createDatabase() })
  })
  afterAll(() => database.close())
  beforeEach(async () => {
    for (const table of ['quotes', 'holds', 'released_holds', 'operations', 'counters', 'daily_usage']) {
      await database.query(`delete from ${table}`)
    }
    await database.query("update ledger set trail = '[]'")
    // Past the blocks that are read again, so that the last test's operations are not found.
    await anvil('anvil_mine', 33, 0)
    now = Date.parse('2030-01-30T12:00Z')
    ledger = await open()
  })

  test.each([
    ['day', '2030-01-30T00:00Z', '2030-01-31T00:00Z', ' for today'],
    ['week', '2029-12-31T00:00Z', '2030-01-07T00:00Z', ' for this week'],
    ['month', '2028-02-01T00:00Z', '2028-03-01T00:00Z', ' for this month'],
  ] as const)('a limit for a %s ends with it, and one in total never does', async (period, start, end, words) => {
    const budget: Budget = { limits: [{ per: 'address', period, count: 1 }] }
    now = Date.parse(start)
    expect(await refusal({}, budget)).toBeUndefined()
    now = Date.parse(end) - 1
    expect(await ledger.reserve(quote({ nonce: 1n }), budget)).toEqual({
      kind: 'limit',
      reason: `This account has no free operations left${words}.`,
    })
    expect(await refusal({ sender: bob }, budget)).toBeUndefined()
    now += 1
    expect(await refusal({ nonce: 1n }, budget)).toBeUndefined()
    expect(await refusal({ nonce: 2n }, { limits: [{ per: 'address', period: 'total', count: 2 }] })).toBe('limit')
  })

  test("a project's limit counts its own free gas, and the daily cap every way under the policy", async () => {
    const budget: Budget = { limits: [{ per: 'project', period: 'day', wei: 20n }], dailyCap: 50n }
    expect(await refusal({ wei: 30n, way: 'prepaid' }, budget)).toBeUndefined()
    expect(await refusal({ sender: bob, wei: 21n }, budget)).toBe('limit')
    expect(await refusal({ sender: bob, wei: 20n }, budget)).toBeUndefined()
    expect(await refusal({ nonce: 1n, wei: 1n, policyId: 'second' }, budget)).toBe('limit')
    expect(await refusal({ nonce: 1n, wei: 1n, way: 'prepaid' }, budget)).toBe('dailyCap')
    expect(await refusal({ nonce: 1n, wei: 20n, projectId: 'other', policyId: 'other' }, budget)).toBeUndefined()
  })

  test('quotes for one nonce count once, with their greatest amount, and asking holds nothing', async () => {
    expect(await ledger.wouldReserve(quote({ nonce: 5n }), oneADay)).toBeUndefined()
    for (const wei of [10n, 30n, 20n]) expect(await refusal({ wei }, oneADay)).toBeUndefined()
    expect(await refusal({ sender: `0x${'AA'.repeat(20)}`, way: 'postpaid', wei: 25n }, oneADay)).toBeUndefined()
    expect(await held()).toEqual({ count: 1, wei: 30n })
    expect(await ledger.wouldReserve(quote(), oneADay)).toBeUndefined()
    expect(await ledger.wouldReserve(quote({ nonce: 5n }), oneADay)).toMatchObject({ kind: 'limit' })
    expect(await refusal({ version: '0.8' }, oneADay)).toBe('limit')
  })

  test('requests that race through two ledgers are granted exactly up to the limit', async () => {
    const ledgers = [ledger, await open()]
    const budget: Budget = { limits: [{ per: 'project', period: 'total', count: 130 }] }
    const refusals = await Promise.all(
      Array.from({ length: 400 }, (_, n) => ledgers[n % 2]?.reserve(quote({ nonce: BigInt(n) }), budget)),
    )
    expect(refusals.filter((each) => !each)).toHaveLength(130)
    expect(await held()).toEqual({ count: 130, wei: 1300n })
  })

  test('no more is promised than the deposit, and a top-up counts at once', async () => {
    const fields = { version: '0.6', wei: parseEther('1') } as const
    const entryPoint = new Contract(entryPoints['0.6'], ['function depositTo(address) payable'], chain.signer)
    const snapshot = await anvil('evm_snapshot')
    expect(await refusal(fields, {})).toBe('deposit')
    await (await entryPoint.getFunction('depositTo')(chain.paymaster, { value: fields.wei })).wait()
    await vi.waitFor(async () => expect(await refusal(fields, {})).toBeUndefined())
    expect(await refusal({ ...fields, nonce: 1n, wei: 1n }, {})).toBe('deposit')
    await anvil('evm_revert', snapshot)
  })

  test('whatever is asked, the worst that can land fits the limit, and expiry gives it all back', async () => {
    const ask = fc.record({
      sender: fc.constantFrom(ann, bob),
      nonce: fc.bigInt(0n, 3n),
      wei: fc.bigInt(0n, 60n),
      policyId: fc.constantFrom('one', 'two'),
      way: fc.constantFrom<Way>('sponsored', 'sponsored', 'postpaid'),
    })
    const worst = (quotes: SignedQuote[]) => {
      const slots = new Map<string, bigint>()
      for (const { sender, nonce, wei } of [...quotes].sort((a, b) => Number(a.wei - b.wei)))
        slots.set(sender + nonce, wei)
      return [...slots.values()].reduce((sum, wei) => sum + wei, 0n)
    }
    const budget: Budget = { limits: [{ per: 'project', period: 'week', wei: 150n }], creditCap: 150n }
    const property = fc.asyncProperty(fc.array(ask, { minLength: 20, maxLength: 40 }), async (asks) => {
      const quotes = asks.map((fields) => quote({ ...fields, validUntil: 1 }))
      const refusals = await Promise.all(quotes.map((each) => ledger.reserve(each, budget)))
      const granted: SignedQuote[] = []
      for (const [index, each] of quotes.entries()) {
        const fits = worst([...granted, each].filter(({ way }) => way === each.way)) <= 150n
        expect(!refusals[index]).toBe(fits)
        if (fits) granted.push(each)
      }
      expect((await held()).wei).toBe(worst(granted))
      await settle(ledger)
      expect(await database.query('select * from counters union all select hash, 0, 0 from quotes')).toEqual([])
    })
    await fc.assert(property, { seed: 7, numRuns: 8 })
  })

  test('an operation that lands costs what it really cost, and a reorg undoes that exactly', async () => {
    const draft = await chain.draft(++accounts)
    const [first, dearer] = [await sign(draft), await sign({ ...draft, callGasLimit: 200_000n })]
    for (const each of [first, dearer]) expect(await ledger.reserve(each, oneADay)).toBeUndefined()
    await settle(ledger)
    const before = await books()
    const snapshot = await anvil('evm_snapshot')
    const deposit = () =>
      new Contract(
        entryPoints['0.7'],
        ['function balanceOf(address) view returns (uint256)'],
        chain.signer,
      ).getFunction('balanceOf')(chain.paymaster)
    const full = await deposit()

    await chain.land(first.operation)
    await settle(ledger)
    await settle(ledger)
    const wei = BigInt(full - (await deposit()))
    expect(await held()).toEqual(nothing)
    expect(await ledger.usage({ since: '2030-01-30', projectId: 'project' })).toEqual([
      { day: '2030-01-30', projectId: 'project', way: 'sponsored', count: 1, wei, charge: 0n },
    ])
    const later = quote({ sender: draft.sender, nonce: 1n })
    expect(await ledger.wouldReserve(later, oneADay)).toMatchObject({ kind: 'limit' })
    expect(await ledger.wouldReserve(later, { dailyCap: wei + 10n })).toBeUndefined()
    expect(await ledger.wouldReserve(later, { dailyCap: wei + 9n })).toMatchObject({ kind: 'dailyCap' })

    await anvil('evm_revert', snapshot)
    await anvil('anvil_mine', 2)
    await settle(ledger)
    expect(await books()).toEqual(before)
    await chain.land(dearer.operation)
    await settle(ledger)
    expect(await ledger.operations()).toMatchObject([{ hash: dearer.hash, policyId: 'policy', success: true }])
  })

  test("a quote is released by the chain's clock alone, and comes back with a reorg", async () => {
    const signed = await sign(await chain.draft(++accounts))
    await ledger.reserve(signed, oneADay)
    const snapshot = await anvil('evm_snapshot')
    const heldAt = async (time: number) => {
      await anvil('evm_mine', time)
      await settle(ledger)
      return held()
    }
    now += 365 * 86_400_000
    expect(await heldAt(signed.validUntil + 60)).toEqual({ count: 1, wei: signed.wei })
    expect(await heldAt(signed.validUntil + 61)).toEqual(nothing)

    await anvil('evm_revert', snapshot)
    await anvil('evm_mine', signed.validUntil - 100)
    expect(await heldAt(signed.validUntil - 99)).toEqual({ count: 1, wei: signed.wei })
    await chain.land(signed.operation)
    await settle(ledger)
    expect(await ledger.operations()).toMatchObject([{ hash: signed.hash, projectId: 'project' }])
  })

  test('tokens paid after and before are recorded as they were charged', async () => {
    const draft = await approving(10n ** 9n)
    for (const signed of [await sign(draft, 'postpaid'), await sign(next(draft), 'prepaid')]) {
      await ledger.reserve(signed, { creditCap: signed.wei })
      await chain.land(signed.operation)
    }
    await settle(ledger)
    const usage = await ledger.usage({ since: '2030-01-30' })
    expect(usage).toMatchObject([
      { way: 'postpaid', token: price.token, count: 1 },
      { way: 'prepaid', token: price.token, count: 1 },
    ])
    const left = await token.read(chain.node, price.token, 'balanceOf', [draft.sender])
    expect(usage.reduce((sum, { charge }) => sum + charge, left)).toBe(10n ** 9n)
    expect(await ledger.debts()).toEqual([])
    expect(await refusal({ way: 'postpaid' }, { creditCap: 10n })).toBeUndefined()
  })

  test('a prepayment whose postOp fails is recorded as kept whole, and as no debt', async () => {
    const draft = await approving(10n ** 9n)
    await chain.land((await sign(draft)).operation)
    const signed = await sign({ ...next(draft), paymasterPostOpGasLimit: 1000n }, 'prepaid')
    await ledger.reserve(signed, {})
    await chain.land(signed.operation)
    await settle(ledger)
    const charge = 10n ** 9n - (await token.read(chain.node, price.token, 'balanceOf', [draft.sender]))
    expect(charge).toBe(signed.charge?.most)
    expect((await ledger.operations())[0]).toMatchObject({ hash: signed.hash, success: false, charge, debt: undefined })
  })

  test('an unpaid fee is a debt, which takes credit until it is forgiven, even through a reorg', async () => {
    const signed = await sign(await approving(0n), 'postpaid')
    const { sender } = signed
    await ledger.reserve(signed, {})
    const snapshot = await anvil('evm_snapshot')
    await chain.land(signed.operation)
    await settle(ledger)
    const [debt] = await ledger.debts()
    expect(debt).toMatchObject({ sender, count: 1 })
    expect(await refusal({ sender, nonce: 1n, way: 'postpaid', projectId: 'other' }, {})).toBe('debt')
    expect(await refusal({ sender, nonce: 1n, way: 'prepaid' }, {})).toBeUndefined()
    expect(await refusal({ way: 'postpaid', wei: 1n }, { creditCap: debt?.wei })).toBe('credit')

    expect(await ledger.forgive(sender)).toBe(1)
    expect(await ledger.wouldReserve(quote({ sender, way: 'postpaid' }), { creditCap: 10n })).toBeUndefined()
    await anvil('evm_revert', snapshot)
    await anvil('anvil_mine', 1)
    await chain.land(signed.operation)
    await settle(ledger)
    expect(await ledger.operations()).toMatchObject([{ debt: 'forgiven', success: false, charge: 0n }])
    expect(await refusal({ sender, nonce: 1n, way: 'postpaid' }, { creditCap: 10n })).toBeUndefined()
  })

  test('of two replicas that read the same blocks, one records them, and either goes on', async () => {
    const onSettled = vi.fn()
    const replicas = [await open({ onSettled }), await open({ onSettled })]
    const draft = await chain.draft(++accounts)
    const [first, unquoted] = [await sign(draft), await sign(next(draft))]
    await ledger.reserve(first, {})
    await chain.land(first.operation)
    const advance = await nextAdvance(chain.node, ledger.settle.trail(), 1000n)
    const readings = await Promise.all(replicas.map(({ settle }) => settle.read(advance)))
    await Promise.all(replicas.map(({ settle }, index) => settle.commit(readings[index], advance)))
    await chain.land(unquoted.operation)
    await settle(replicas[1] as Ledger)
    expect(onSettled.mock.calls).toMatchObject([
      [{ hash: first.hash, projectId: 'project' }],
      [{ hash: unquoted.hash, projectId: undefined, way: undefined }],
    ])
  })

  test('logs that a lagging node left out are found in the next round', async () => {
    let lagging = true
    const url = await startNodeProxy(chain.nodeUrl, (request, response) => {
      if (!lagging || request.method !== 'eth_getLogs') return
      response.end(JSON.stringify({ jsonrpc: '2.0', id: (request as { id?: unknown }).id, result: [] }))
    })
    ledger = await open({ node: createNodeClient(url) })
    const signed = await sign(await chain.draft(++accounts))
    await ledger.reserve(signed, {})
    await chain.land(signed.operation)
    await settle(ledger)
    expect(await ledger.operations()).toEqual([])
    lagging = false
    await anvil('anvil_mine', 1)
    await settle(ledger)
    expect(await ledger.operations()).toMatchObject([{ hash: signed.hash }])
    expect(await held()).toEqual(nothing)
  })
})
