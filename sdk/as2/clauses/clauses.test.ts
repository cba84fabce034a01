import fc from 'fast-check'
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest'
import { startTestNode } from '../../../test/devnetNode.ts'
import { startNarrowNode } from '../../../test/narrowNode.ts'
import { createNodeClient, deployDeterministic, parseAddress, zeroAddress } from '../../chain/index.ts'
import * as notary from '../index.ts'
import { signatureRequestsBytecode } from '../requests/contracts.generated.ts'
import { paymentClausesBytecode, timeClausesBytecode } from './contracts.generated.ts'

const [payer, checker, worker, supervisor] = [...'1234'].map((digit) => parseAddress(`0x${digit.repeat(40)}`))
const day = 86_400
const at = (text) => Date.parse(`${text}Z`) / 1000
const dates = { start: at('2020-12-01T00:00'), end: at('2021-02-01T00:00') }
const receiver = { account: worker, price: 1000n, referenceHash: notary.commitmentOf(notary.withSalt('IBAN')) }
const receivers = [receiver, { ...receiver, account: supervisor, price: 50n }]
const paymentTerms = { checker, ...dates, periodDays: 30, unit: '€', decimals: 2, receivers }
const timeTerms = { worker, supervisor, ...dates, weeklyMinutes: 2400 }

let anvil
let node

beforeAll(async () => {
  anvil = await startTestNode()
  node = createNodeClient(anvil.nodeUrl)
  for (const creationCode of [signatureRequestsBytecode, paymentClausesBytecode, timeClausesBytecode]) {
    await deployDeterministic(anvil.signer, { salt: `0x${'00'.repeat(32)}`, creationCode })
  }
  for (const address of [payer, checker, worker, supervisor]) {
    await anvil.signer.provider.send('anvil_impersonateAccount', [address])
    await anvil.signer.provider.send('anvil_setBalance', [address, '0x56bc75e2d63100000'])
  }
})
afterAll(() => anvil.stop())

async function send(from, call) {
  await notary.tryClauseCall(node, from, call)
  const hash = await node.sendTransaction({ from, ...call })
  await expect.poll(() => node.getTransactionReceipt(hash), { interval: 5, timeout: 20_000 }).not.toBeNull()
  expect((await node.getTransactionReceipt(hash)).status).toBe(1n)
}

async function request({ payment, time }) {
  const envelope = notary.createRequestEnvelope({
    chainId: 31337,
    requester: payer,
    subject: 'Work',
    documents: [{ name: 'contract.pdf', hash: receiver.referenceHash }],
    signers: [{ address: worker }],
    paymentClause: payment && notary.hashPaymentTerms(payment),
    timeClause: time && notary.hashTimeTerms(time),
  })
  await send(payer, notary.requestSignatureCall(envelope))
  return notary.requestIdOf(envelope)
}

async function signed({ payment, time }) {
  const id = await request({ payment, time })
  if (payment) await send(payer, notary.attachPaymentCall(id, payment))
  if (time) await send(payer, notary.attachTimeCall(id, time))
  await send(worker, notary.signRequestCall({ id, position: 0 }))
  return id
}

const worked = (start, end) => ({ start: at(start), end: at(end), source: 'timer' })

test('a request without clauses has none', async () => {
  expect(await notary.readClauses(node, await request({}))).toEqual({ status: 'open' })
})

test('terms are read back once attached, with the parties who are not asked to sign', async () => {
  const id = await request({ payment: paymentTerms, time: timeTerms })
  const hash = notary.hashTimeTerms(timeTerms)
  expect((await notary.readClauses(node, id)).time).toEqual({ hash, terms: undefined, nonSigners: [] })
  await expect(send(payer, notary.attachTimeCall(id, { ...timeTerms, weeklyMinutes: 1 }))).rejects.toThrow(
    'not the terms',
  )

  await send(checker, notary.attachPaymentCall(id, paymentTerms))
  await send(checker, notary.attachTimeCall(id, timeTerms))
  expect(await notary.readClauses(node, id)).toEqual({
    status: 'open',
    payment: { hash: notary.hashPaymentTerms(paymentTerms), terms: paymentTerms, nonSigners: [checker] },
    time: { hash, terms: timeTerms, nonSigners: [supervisor] },
  })
  const entry = notary.logTimeCall(id, worked('2020-12-01T09:00', '2020-12-01T10:00'))
  await expect(send(worker, entry)).rejects.toThrow('once everyone has signed')
})

test.each([
  [{ checker: zeroAddress }, 'checker must not be the zero'],
  [{ start: dates.start + 1 }, 'UTC midnights'],
  [{ end: dates.start }, 'last day must not be before'],
  [{ start: at('1999-12-31T00:00') }, '2000 to 2199'],
  [{ end: at('2200-01-02T00:00') }, '2000 to 2199'],
  [{ periodDays: 0 }, 'period in days'],
  [{ periodDays: 1.5 }, 'period in days'],
  [{ decimals: 19 }, 'decimal places'],
  [{ unit: '' }, 'unit must not be empty'],
  [{ unit: '€'.repeat(11) }, 'at most 32 bytes; it has 33'],
  [{ receivers: [] }, 'number of receivers'],
  [{ receivers: Array(21).fill(receiver) }, 'number of receivers'],
  [{ receivers: [receiver, { ...receiver, price: 0n }] }, 'price of receiver 2 must be above zero'],
  [{ receivers: [{ ...receiver, price: 2n ** 96n }] }, 'price of receiver 1 is too large'],
])('terms that could never be attached get no hash (%#)', (change, reason) => {
  expect(() => notary.hashPaymentTerms({ ...paymentTerms, ...change })).toThrow(reason)
})

test('checks are paged by period, and a later one replaces an earlier one in the statistics', async () => {
  const id = await signed({ payment: paymentTerms })
  const check = (period, receiver, result, amount) => notary.checkPaymentCall(id, { period, receiver, result, amount })
  await send(checker, check(0, 0, 'processing', 0n))
  await send(checker, check(0, 0, 'overpaid', 1200n))
  await send(checker, check(1, 0, 'partly paid', 400n))
  await send(checker, check(1, 1, 'paid', 50n))
  await expect(send(checker, check(2, 0, 'paid', 999n))).rejects.toThrow('does not fit the result')
  await expect(send(checker, check(3, 0, 'paid', 1000n))).rejects.toThrow('no such period')
  await expect(send(worker, check(2, 0, 'paid', 1000n))).rejects.toThrow('names another account')

  const page = await notary.readPaymentChecks(node, id, { start: 1n, limit: 1n })
  const second = [
    { period: 1, result: 'partly paid', amount: 400n },
    { receiver: 1, result: 'paid' },
  ]
  expect(page).toMatchObject({ items: [second], total: 3n, next: 2n })
  expect(notary.paymentPeriodDates(paymentTerms, 2)).toEqual({ start: at('2021-01-30T00:00'), end: dates.end })
  const { overall, byReceiver } = await notary.readPaymentStatistics(node, id)
  const counts = { unprocessed: 3, processing: 0, paid: 1, overpaid: 1, 'partly paid': 1 }
  expect(overall).toEqual({ counts, expected: 3150n, received: 1650n, excess: 200n, outstanding: 1700n })
  expect(byReceiver.map(({ outstanding }) => outstanding)).toEqual([1600n, 100n])
})

test('a refused entry is explained before it is sent', async () => {
  const id = await signed({ time: { ...timeTerms, end: at('2200-01-01T00:00') } })
  await send(worker, notary.logTimeCall(id, worked('2020-12-01T09:00', '2020-12-01T17:00')))
  for (const [start, end, reason] of [
    ['2020-12-01T16:59', '2020-12-01T18:00', 'in another entry'],
    ['2020-11-30T23:00', '2020-12-01T01:00', 'first and the last day'],
    ['2020-12-02T10:00', '2020-12-02T09:00', 'end after it starts'],
    ['2020-12-02T09:00:30', '2020-12-02T10:00', 'whole minute'],
    ['2199-12-02T09:00', '2199-12-02T10:00', 'in the future'],
  ]) {
    await expect(send(worker, notary.logTimeCall(id, worked(start, end)))).rejects.toThrow(reason)
  }
})

test('on a quiet chain, time worked since the latest block is not taken for the future', async () => {
  const id = await signed({ time: { ...timeTerms, end: at('2200-01-01T00:00') } })
  const end = Math.ceil(Number((await node.getBlock()).timestamp) / 3600 + 1) * 3600
  const call = notary.logTimeCall(id, { start: end - 60, end, source: 'timer' })
  await expect(notary.tryClauseCall(node, worker, call)).rejects.toThrow('in the future')
  const clock = vi.spyOn(Date, 'now').mockReturnValue(end * 1000)
  onTestFinished(() => clock.mockRestore())
  await expect(notary.tryClauseCall(node, worker, call)).resolves.toBeUndefined()
})

test('a source that is not UTF-8 leaves the list readable', async () => {
  const id = await signed({ time: timeTerms })
  const call = notary.logTimeCall(id, { ...worked('2020-12-01T09:00', '2020-12-01T10:00'), source: 'Büro' })
  await send(worker, { ...call, data: call.data.replace(/42c3bc726f/, '42ffff726f') })
  expect((await notary.readTimeEntries(node, id)).items[0].source).toBe('B\uFFFD\uFFFDro')
})

test('both trails are whole on a node that limits log ranges', async () => {
  const id = await signed({ payment: paymentTerms, time: timeTerms })
  const [first, second] = [
    worked('2020-12-01T09:00', '2020-12-01T17:00'),
    worked('2020-12-01T09:00', '2020-12-01T12:00'),
  ]
  const check = { period: 0, receiver: 1, result: 'paid', amount: 50n }
  for (const [from, call] of [
    [worker, notary.logTimeCall(id, first)],
    [checker, notary.checkPaymentCall(id, check)],
    [supervisor, notary.correctTimeCall(id, 0, second)],
    [supervisor, notary.voidTimeCall(id, 0)],
  ]) {
    await anvil.signer.provider.send('anvil_mine', [20, 12])
    await send(from, call)
  }
  const { node: narrow } = await startNarrowNode(anvil.nodeUrl, 5)
  async function all(trail) {
    const events = []
    for await (const event of trail) events.push(event)
    return events
  }
  const attached = { type: 'attached', by: payer }
  expect(await all(notary.walkPaymentTrail(narrow, id))).toMatchObject([{ type: 'checked', ...check }, attached])
  expect(await all(notary.walkTimeTrail(narrow, id))).toMatchObject([
    { type: 'voided', entry: 0 },
    { type: 'corrected', entry: 0, end: second.end },
    { type: 'logged', entry: 0, ...first },
    attached,
  ])
  expect((await notary.readTimeEntries(node, id)).items).toMatchObject([{ ...second, entry: 0, state: 'voided' }])
})

test('gas estimated in the second of the last change is enough in a later one', async () => {
  const id = await signed({ payment: paymentTerms, time: timeTerms })
  const check = (period) => notary.checkPaymentCall(id, { period, receiver: 0, result: 'paid', amount: 1000n })
  for (const [first, from, call] of [
    [
      [worker, notary.logTimeCall(id, worked('2020-12-01T09:00', '2020-12-01T17:00'))],
      supervisor,
      notary.voidTimeCall(id, 0),
    ],
    [[checker, check(0)], checker, check(1)],
  ]) {
    const estimate = async () =>
      Number(await anvil.signer.provider.send('eth_estimateGas', [{ from, ...call }, 'latest']))
    await send(...first)
    const early = await estimate()
    await anvil.signer.provider.send('evm_mine', [Number((await node.getBlock()).timestamp) + 10])
    expect(early).toBe(await estimate())
  }
})

describe('against Date', () => {
  /** The first day, year and number of the span that holds a moment. */
  function spanOf(span, seconds) {
    const date = new Date(seconds * 1000)
    date.setUTCHours(0, 0, 0, 0)
    if (span === 'month') date.setUTCDate(1)
    if (span === 'year') date.setUTCMonth(0, 1)
    while (span === 'week' && date.getUTCDay() !== 1) date.setUTCDate(date.getUTCDate() - 1)
    const start = date.getTime() / 1000
    if (span === 'week') date.setUTCDate(date.getUTCDate() + 3)
    const year = date.getUTCFullYear()
    const dayOfYear = (date.getTime() - Date.UTC(year, 0, 0)) / 1000 / day
    return {
      start,
      year,
      number: { day: dayOfYear, week: Math.ceil(dayOfYear / 7), month: date.getUTCMonth() + 1, year: 1 }[span],
    }
  }

  function modelTotals(span, terms, entries) {
    const totals = new Map()
    for (let midnight = terms.start; midnight < terms.end; midnight += day) {
      const name = spanOf(span, midnight)
      const total = totals.get(name.start) ?? { ...name, clauseDays: 0, workedMinutes: 0, overtimeMinutes: 0 }
      totals.set(name.start, total)
      total.clauseDays++
      for (const { start, end } of entries) {
        total.workedMinutes += Math.max(0, Math.min(end, midnight + day) - Math.max(start, midnight)) / 60
      }
      if (span === 'week') total.overtimeMinutes = total.workedMinutes - terms.weeklyMinutes
    }
    return [...totals.values()]
  }

  // Past the last clause's end, so that every span has begun. This is why these tests come last.
  beforeAll(() => anvil.signer.provider.send('evm_mine', [at('2200-01-02T00:00')]))

  // 28 years hold every kind of year; 2100 is no leap year.
  test.each([
    ['2000-01-01', '2029-01-01'],
    ['2099-12-01', '2101-02-01'],
    ['2199-12-01', '2200-01-01'],
  ])('every week, month and year from %s to %s has its name and length', async (first, after) => {
    const terms = { ...timeTerms, start: at(`${first}T00:00`), end: at(`${after}T00:00`) }
    const id = await signed({ time: terms })
    for (const [span, limit] of [
      ['week', 500n],
      ['month', 200n],
      ['year', 20n],
    ]) {
      const totals = []
      for (let start = 0n; start !== undefined; ) {
        const page = await notary.readTimeTotals(node, id, span, { start, limit })
        totals.push(...page.items)
        start = page.next
      }
      expect(totals).toEqual(modelTotals(span, terms, []))
    }
    for (const week of modelTotals('week', terms, []).filter(({ number }, place) => number === 53 || place === 0)) {
      expect(await notary.readTimeWeek(node, id, week.year, week.number)).toEqual(week)
    }
  })

  test('totals around any New Year are the sums of the entries that are not voided', async () => {
    const minutes = (min) => fc.integer({ min, max: 3000 })
    const steps = fc.array(
      fc.record({ gap: minutes(0), length: minutes(2), fate: fc.constantFrom('kept', 'halved', 'voided') }),
      { minLength: 4, maxLength: 6 },
    )
    const property = fc.asyncProperty(fc.integer({ min: 2001, max: 2199 }), steps, async (year, steps) => {
      const terms = { ...timeTerms, start: at(`${year - 1}-12-27T00:00`), end: at(`${year}-01-25T00:00`) }
      const id = await signed({ time: terms })
      const entries = []
      let start = terms.start
      for (const [entry, { gap, length, fate }] of steps.entries()) {
        start += gap * 60
        const whole = { start, end: start + length * 60, source: 'timer' }
        const half = { start, end: start + (length >> 1) * 60 }
        await send(worker, notary.logTimeCall(id, whole))
        if (fate === 'halved') await send(supervisor, notary.correctTimeCall(id, entry, half))
        if (fate === 'voided') await send(supervisor, notary.voidTimeCall(id, entry))
        else entries.push(fate === 'halved' ? half : whole)
        start = whole.end
      }
      for (const span of ['day', 'week', 'month', 'year']) {
        expect((await notary.readTimeTotals(node, id, span)).items).toEqual(modelTotals(span, terms, entries))
      }
    })
    await fc.assert(property, { seed: 5, numRuns: 8, endOnFailure: true })
  })
})
