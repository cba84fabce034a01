import type { Context } from '../context.ts'
import { explainFailure } from '../operations/explain.ts'
import { InsufficientFundsError } from '../operations/funds.ts'
import { type Draft, isStale, type Quote } from '../operations/quote.ts'
import type { SiteSponsor } from '../storage/activity.ts'
import { within } from '../within.ts'
import { Pricer } from './Pricer.ts'
import { tokenAmount } from './reach.ts'
import { coin, isSameWay, NeedsAllowanceError, type Way, type WayOffer, type WayState, wayKey } from './ways.ts'

/** A review's part in it. */
export interface ShownWays {
  way: Way
  ways: WayOffer[]
  findingWays: boolean
}

interface Options {
  context: Context
  sponsor?: SiteSponsor
  onChange(): void
}

/** How long the default may stay open. Then it is shown as it stands, so that a slow paymaster holds nothing up. */
const patienceMs = 8000
/** Of a quote whose expiry the wallet cannot read. */
const unknownLifeMs = 60_000
const order: Way['type'][] = ['siteSponsor', 'coin', 'sponsored', 'postpaid', 'prepaid']

/** One review's ways to pay: their prices, and which is chosen. Once one is shown as chosen, only the user changes it. */
export class WayPicker {
  readonly #options: Options
  #chosen?: Way
  #offers: WayOffer[] = []
  /** The latest request for each way's price. An earlier one that answers late is dropped. */
  #asked = new Map<string, Promise<Quote>>()
  #survey?: { done: Promise<void>; isDone: boolean }
  #round = 0
  /** Each has reserved some of a sponsor's budget, and so is used again while it is good. */
  readonly #sponsored = new Map<string, { quote: Quote; draft: Draft; until: number }>()

  constructor(options: Options) {
    this.#options = options
  }

  get shown(): ShownWays {
    const way = this.#chosen
    return { way: way ?? coin, ways: way ? this.#offers : [], findingWays: this.#survey?.isDone === false }
  }

  /** Before a new draft. `way` is the user's choice, if they have made one. */
  reset(way: Way | undefined, { keepsPrices }: { keepsPrices: boolean }): void {
    this.#round++
    this.#chosen = way ?? this.#chosen ?? (this.#options.sponsor && { type: 'siteSponsor' })
    if (keepsPrices) return
    this.#survey = undefined
    this.#asked = new Map()
    this.#offers = this.#offers.map((offer) => withState(offer, { state: 'checking' }))
  }

  /** When there is no draft, as the order fails however it is paid for. */
  clear(): void {
    this.reset(undefined, { keepsPrices: false })
    this.#offers = []
  }

  /** The chosen way's final quote. The other ways are priced beside it. */
  async quote(draft: Draft): Promise<Quote> {
    const { context, sponsor } = this.#options
    const round = this.#round
    const pricer = new Pricer(context, draft, sponsor)
    const first = this.#chosen ?? context.profile.current.peek().lastWays[draft.domain.chainId] ?? coin
    const final = this.#ask(pricer, first, this.#final(pricer, first))
    this.#survey ??= this.#startSurvey(pricer)
    if (this.#chosen) return final

    const way = await within(patienceMs, this.#findDefault(first, final, this.#survey.done), first)
    if (round !== this.#round) throw new Error('The request has changed.')
    this.#chosen = way
    this.#options.onChange()
    return isSameWay(way, first) ? final : this.#ask(pricer, way, this.#final(pricer, way))
  }

  async #findDefault(first: Way, final: Promise<Quote>, surveyed: Promise<void>): Promise<Way> {
    if (await succeeds(final)) return first
    if (await succeeds(this.#asked.get(wayKey(coin)))) return coin
    await surveyed
    const working = this.#offers.flatMap((offer) => (offer.state === 'ready' ? offer : []))
    const safe = working.find(({ cost }) => cost.type === 'coin' || cost.couldTake.length === 0)
    return (safe ?? working[0])?.way ?? coin
  }

  async #final(pricer: Pricer, way: Way): Promise<Quote> {
    const { draft } = pricer
    const kept = this.#sponsored.get(wayKey(way))
    if (kept && Date.now() < kept.until && isStillGood(kept, draft)) return kept.quote
    const quote = await pricer.quote(way, 'final')
    if (quote.cost.type === 'free') {
      // A timer may fire a moment early, and must then get a new one.
      const until = quote.renewAt ? quote.renewAt - 1000 : Date.now() + unknownLifeMs
      this.#sponsored.set(wayKey(way), { quote, draft, until })
    }
    return quote
  }

  #startSurvey(pricer: Pricer): { done: Promise<void>; isDone: boolean } {
    const { context, sponsor, onChange } = this.#options
    const asked = this.#asked
    const tryOut = (way: Way, quote = () => pricer.quote(way, 'trial')): unknown =>
      asked === this.#asked && (asked.get(wayKey(way)) ?? this.#ask(pricer, way, quote()))
    const refused = (reason: unknown) => () => Promise.reject(reason)

    const askNetwork = async (): Promise<unknown> => {
      const way: Way = { type: 'sponsored' }
      const offers = await pricer.offers().catch((error: Error) => error)
      if (offers instanceof Error) return tryOut(way, refused(offers))
      const { sponsored, refusal, held } = offers
      const trials = held.flatMap(({ token, ways }) => ways.map((type) => tryOut({ type, token })))
      if (sponsored || refusal) trials.push(tryOut(way, sponsored ? undefined : refused(new Error(refusal))))
      return Promise.allSettled(trials)
    }
    const trials = [
      tryOut(coin),
      sponsor && tryOut({ type: 'siteSponsor' }),
      context.networks.get(pricer.draft.domain.chainId).paymaster && askNetwork(),
    ]
    const survey = {
      isDone: false,
      done: Promise.allSettled(trials).then(() => {
        survey.isDone = true
        if (asked !== this.#asked) return
        this.#offers = this.#offers.filter(({ way }) => asked.has(wayKey(way)))
        onChange()
      }),
    }
    return survey
  }

  /** Shows `quote` as the way's price, and settles once it has. */
  #ask(pricer: Pricer, way: Way, quote: Promise<Quote>): Promise<Quote> {
    const { chainId } = pricer.draft.domain
    const named = 'token' in way ? tokenAmount(this.#options.context, chainId, way.token, 0n) : undefined
    const symbol = named?.then(
      ({ symbol }) => symbol,
      () => undefined,
    )
    const shown: Promise<Quote> = Promise.all([quote.then(readyState, unavailableState), symbol]).then(([state]) => {
      if (this.#asked.get(wayKey(way)) === shown) this.#change(way, (offer) => withState(offer, state))
      return quote
    })
    shown.catch(() => {})
    this.#asked.set(wayKey(way), shown)
    if (!this.#offers.some((offer) => isSameWay(offer.way, way))) {
      const offer: WayOffer = { way, host: pricer.hostOf(way), state: 'checking' }
      this.#offers = [...this.#offers, offer].sort((a, b) => order.indexOf(a.way.type) - order.indexOf(b.way.type))
      void symbol?.then((name) => this.#change(way, (other) => ({ ...other, symbol: name })))
    }
    return shown
  }

  #change(way: Way, change: (offer: WayOffer) => WayOffer): void {
    this.#offers = this.#offers.map((offer) => (isSameWay(offer.way, way) ? change(offer) : offer))
    this.#options.onChange()
  }
}

function withState({ way, host, sponsorName, symbol }: WayOffer, state: WayState): WayOffer {
  return { way, host, sponsorName, symbol, ...state }
}

function readyState({ cost, sponsorName }: Quote): WayState & Pick<WayOffer, 'sponsorName'> {
  return { state: 'ready', cost, sponsorName }
}

function unavailableState(error: unknown): WayState {
  const needsAllowance = error instanceof NeedsAllowanceError ? error.needs : undefined
  // Another way may need no funds, so the list gives no advice.
  const reason = error instanceof InsufficientFundsError ? error.shortfall : explainFailure(error)
  return { state: 'unavailable', reason, needsAllowance }
}

/** Whether a new quote would be for the same calls at the same speed, and need no more gas. */
function isStillGood({ quote, draft: old }: { quote: Quote; draft: Draft }, draft: Draft): boolean {
  return (
    old.bare.callData === draft.bare.callData &&
    old.signer.id === draft.signer.id &&
    old.bare.maxPriorityFeePerGas === draft.bare.maxPriorityFeePerGas &&
    old.bare.maxFeePerGas * 10n >= draft.bare.maxFeePerGas * 9n &&
    old.operation.callGasLimit * 21n >= draft.operation.callGasLimit * 20n &&
    !isStale(quote, draft)
  )
}

async function succeeds(quote: Promise<Quote> | undefined): Promise<boolean> {
  return (await quote?.catch(() => undefined)) !== undefined
}
