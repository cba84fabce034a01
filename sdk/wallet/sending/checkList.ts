import { readBalances } from '../../assets/readBalances.ts'
import type { Address } from '../../chain/index.ts'
import type { AccountOnChain } from '../accounts.ts'
import { type Hazard, readRecipient, recipientCheck } from '../contacts/recipient.ts'
import type { Context } from '../context.ts'
import type { Currency, Payment } from '../storage/runs.ts'
import { findRepeats, likenessOf, type Repeat } from './progress.ts'
import { type Answers, type ReadList, readPayments } from './readPayments.ts'
import { readRuns } from './runs.ts'
import { splitPayments } from './split.ts'

export interface Total {
  currency: Currency
  amount: bigint
  balance: bigint
}

/** All that the user should know before a list is sent. */
export interface CheckedList extends ReadList {
  hazards: { row: number; address: Address; hazard: Hazard }[]
  /** Rows that pay one address in one currency. They are `exact` if two have the same amount too. */
  duplicates: { rows: number[]; exact: boolean }[]
  repeats: Repeat[]
  totals: Total[]
  /** How many payments each operation makes. */
  parts: number[]
}

/** @throws If the list as a whole cannot be read, or the node cannot be asked. */
export async function checkList(
  context: Context,
  payer: AccountOnChain,
  text: string,
  answers: Answers,
): Promise<CheckedList> {
  const { assets, networks } = context
  const { chainId } = payer
  const tokens = assets.listedOn(chainId).filter((asset) => asset.standard === 'erc20')
  const currencies: Currency[] = [
    { symbol: networks.get(chainId).currency, decimals: 18, listed: true },
    ...tokens.map(({ address, symbol, decimals }) => ({ address, symbol, decimals, listed: true })),
  ]
  const list = await readPayments(
    text,
    {
      currencies,
      describe: (address) => assets.describe(chainId, address),
      recipient: (written) => readRecipient(context, chainId, written),
    },
    answers,
  )

  const { payments } = list
  const [check, runs, totals] = await Promise.all([
    recipientCheck(
      context,
      payer,
      payments.map(({ row, to }) => ({ address: to, source: 'list', name: `Row ${row}` })),
    ),
    readRuns(context),
    totalsOf(context, payer, payments),
  ])
  return {
    ...list,
    hazards: payments.flatMap(({ row, to: address, currency }) => {
      const { hazard } = check({ address }, currency.address)
      return hazard ? [{ row, address, hazard }] : []
    }),
    duplicates: groupBy(payments, ({ to, currency }) => `${to} ${currency.address}`)
      .filter((group) => group.length > 1)
      .map((group) => ({ rows: group.map(({ row }) => row), exact: groupBy(group, likenessOf).length < group.length })),
    repeats: findRepeats(runs, chainId, payments),
    totals,
    parts: splitPayments(context, payer, payments).map((part) => part.length),
  }
}

async function totalsOf(
  { networks }: Context,
  { account, chainId }: AccountOnChain,
  payments: readonly Payment[],
): Promise<Total[]> {
  const node = networks.node(chainId)
  const groups = groupBy(payments, ({ currency }) => currency.address)
  const tokens = groups.flatMap(([first]) => first?.currency.address ?? [])
  const [coin, balances] = await Promise.all([
    node.getBalance(account),
    readBalances(
      node,
      account,
      tokens.map((address) => ({ address, standard: 'erc20' })),
    ),
  ])
  return groups.map((group) => {
    const { currency } = group[0] as Payment
    const balance = currency.address ? (balances[tokens.indexOf(currency.address)] ?? 0n) : coin
    return { currency, balance, amount: group.reduce((sum, { amount }) => sum + amount, 0n) }
  })
}

function groupBy(payments: readonly Payment[], keyOf: (payment: Payment) => unknown): Payment[][] {
  const groups = new Map<unknown, Payment[]>()
  for (const payment of payments) groups.set(keyOf(payment), [...(groups.get(keyOf(payment)) ?? []), payment])
  return [...groups.values()]
}
