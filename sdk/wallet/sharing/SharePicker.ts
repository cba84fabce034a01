import { cancelNonceKey } from '../../account/index.ts'
import { feesFor, maxFee, readFeeMarket } from '../../userop/index.ts'
import type { Choice } from '../approvals.ts'
import type { Context } from '../context.ts'
import { explainFailure } from '../operations/explain.ts'
import { InsufficientFundsError } from '../operations/funds.ts'
import type { Order } from '../operations/plan.ts'
import { type Draft, estimate, type Quote, quoteInCoin } from '../operations/quote.ts'
import { within } from '../within.ts'
import { feeToday } from './feeToday.ts'
import type { SharingOffer, SharingPrice } from './offer.ts'
import { explainAggregator } from './offerShared.ts'

/** How long a review that is ready to go alone waits for the shared price. A later one is only listed. */
const graceMs = 1500
const checking: SharingPrice = { state: 'checking' }

/** One review's shared and solo price, and which is chosen. */
export class SharePicker {
  readonly #context: Context
  readonly #onChange: () => void
  #shown?: SharingOffer
  /** The cheaper, as first found. It stays, so that the choice does not flip while the user reads. */
  #default?: SharingOffer['chosen']
  #round = 0

  constructor(context: Context, onChange: () => void) {
    this.#context = context
    this.#onChange = onChange
  }

  get shown(): SharingOffer | undefined {
    return this.#shown
  }

  /** Before a new draft. */
  reset({ shared }: Choice, { keepsPrices }: { keepsPrices: boolean }): void {
    this.#round++
    if (!this.#shown) return
    const chosen = shared === undefined ? this.#shown.chosen : shared ? 'shared' : 'alone'
    this.#shown = { ...this.#shown, chosen, ...(!keepsPrices && { shared: checking, alone: checking }) }
  }

  /** When there is no draft, or no more review. */
  clear(): void {
    this.#round++
    this.#shown = undefined
  }

  /**
   * The chosen quote, which is `alone` wherever the aggregator fails.
   * @param isInCoin Asked once `alone` has settled. A paymaster's operation always goes alone.
   */
  async quote(
    order: Order,
    draft: Draft,
    choice: Choice,
    alone: Promise<Quote>,
    isInCoin: () => boolean,
  ): Promise<Quote> {
    const { aggregatorUrl } = this.#context.networks.get(order.chainId)
    if (!aggregatorUrl || !canShare(order, draft)) {
      this.clear()
      return alone
    }
    const round = this.#round
    const host = new URL(aggregatorUrl).host
    const show = (change: Partial<SharingOffer>): void => {
      if (round !== this.#round) return
      this.#shown = { shared: checking, alone: checking, ...this.#shown, ...change, host }
      this.#onChange()
    }
    const watch = (name: 'shared' | 'alone', asked: Promise<Quote>): Promise<Quote | undefined> =>
      asked.then(
        (quote) => {
          show({ [name]: { state: 'ready', most: mostOf(quote) } })
          return quote
        },
        (error) => {
          const explain = name === 'shared' ? explainAggregator : explainFailure
          const reason = error instanceof InsufficientFundsError ? error.shortfall : explain(error)
          return void show({ [name]: { state: 'unavailable', reason } })
        },
      )

    show({})
    const asking = watch('shared', quoteShared(this.#context, draft, choice, host))
    const solo = await watch('alone', alone)
    const isOpen = isInCoin() && choice.shared !== false && (choice.shared || this.#default !== 'alone')
    const shared = isOpen ? await (choice.shared ? asking : within(graceMs, asking, undefined)) : undefined
    const today = ({ operation }: Quote): bigint =>
      feeToday(operation, draft.operation.callGasLimit, draft.facts.market.baseFeePerGas)
    const isPreferred = choice.shared || this.#default === 'shared' || !solo || (shared && today(shared) < today(solo))
    const chosen = shared && isPreferred ? 'shared' : 'alone'
    // With no quote to show, the next try may still find the one that works.
    if (round === this.#round && isInCoin() && (solo || shared)) this.#default = chosen
    show({ chosen })
    return shared && isPreferred ? shared : alone
  }
}

/**
 * Only the owner's operations name the gateway. A replacement must not depend on the aggregator that it may be
 * escaping, and the cancel of a recovery must not wait for others.
 */
function canShare({ plan, continues }: Order, { signer, domain }: Draft): boolean {
  if (signer.kind !== 'bls' || domain.version === '0.6' || continues) return false
  return 'calls' in plan && plan.nonceKey !== cancelNonceKey
}

async function quoteShared(context: Context, draft: Draft, { fees }: Choice, host: string): Promise<Quote> {
  const route = context.networks.sharedRoute(draft.domain)
  const market = await readFeeMarket(route)
  const prices = feesFor(market, fees)
  // It would look cheapest, and never land. At zero it would pass for a plain transaction's.
  if (prices.maxFeePerGas === 0n || prices.maxFeePerGas < (market.baseFeePerGas ?? 0n)) {
    throw new Error("The price of gas is below the network's base fee.")
  }
  const quoted = await estimate(route, { ...draft.bare, ...prices }, draft.facts)
  // Too little would look cheaper, and the calls would fail with the fee paid.
  const { callGasLimit } = quoted.callGasLimit < draft.operation.callGasLimit ? draft.operation : quoted
  const operation = { ...quoted, callGasLimit }
  return { ...quoteInCoin(context, { ...draft, operation }), sharing: { host, state: 'offered' } }
}

function mostOf({ operation, domain }: Quote): bigint {
  return maxFee(operation, domain.version)
}
