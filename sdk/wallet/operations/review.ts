import type { Call } from '../../account/index.ts'
import type { Address, Hex, Network } from '../../chain/index.ts'
import type { Site } from '../../provider/index.ts'
import { type EntryPointVersion, toRpc } from '../../userop/index.ts'
import type { Context } from '../context.ts'
import type { Effect } from '../storage/activity.ts'
import type { AccountRecord } from '../storage/profile.ts'
import { explainFailure } from './explain.ts'
import { InsufficientFundsError, type Quote, quoteCalls } from './quote.ts'

export type Price =
  | { state: 'preparing' }
  | { state: 'blocked'; reason: string; needsFunds: boolean }
  | { state: 'ready'; maxFee: bigint; createsAccount: boolean; version: EntryPointVersion; raw: Record<string, Hex> }

export interface OperationReview {
  type: 'operation'
  site: Site
  account: Address
  network: Network
  effects: Effect[]
  /** Why the operation that was approved a moment ago was not sent. */
  setback?: string
  price: Price
}

export interface OperationRequest {
  site: Site
  signal: AbortSignal
  account: AccountRecord
  chainId: number
  calls: readonly Call[]
}

/** Shows the calls, prices them while the user reads, and resolves with the very quote that they approved. */
export async function reviewCalls(
  { approvals, networks, profile, outbox }: Context,
  { site, signal, account, chainId, calls }: OperationRequest,
  about: Pick<OperationReview, 'effects' | 'setback'>,
): Promise<Quote> {
  const network = networks.get(chainId)
  const priced = (price: Price): OperationReview => ({
    type: 'operation',
    site,
    account: account.address,
    network,
    ...about,
    price,
  })
  let shownQuote: Quote | undefined
  let attempts = 0

  async function tryQuote(): Promise<{ quote?: Quote; price: Price }> {
    try {
      // The nonce, and whether the account exists, depend on the operations before this one.
      await outbox.whenIdle(account.address, chainId)
      const route = await networks.route(chainId)
      const quote = await quoteCalls({
        route,
        network,
        account,
        calls,
        keys: profile.current.value.keys,
      })
      const { signature: _, ...raw } = toRpc(quote.operation, route.version)
      const createsAccount = quote.operation.factory !== undefined
      return { quote, price: { state: 'ready', maxFee: quote.maxFee, createsAccount, version: route.version, raw } }
    } catch (error) {
      return {
        price: { state: 'blocked', reason: explainFailure(error), needsFunds: error instanceof InsufficientFundsError },
      }
    }
  }

  let approved: Quote | undefined
  await approvals.ask({
    question: priced({ state: 'preparing' }),
    signal,
    async refresh(revise) {
      const attempt = ++attempts
      shownQuote = undefined
      revise(priced({ state: 'preparing' }))
      const { quote, price } = await tryQuote()
      if (attempt !== attempts) return
      shownQuote = quote
      revise(priced(price))
    },
    check() {
      if (!shownQuote) throw new Error('This operation is not ready to be approved.')
      approved = shownQuote
    },
  })
  return approved as Quote
}
