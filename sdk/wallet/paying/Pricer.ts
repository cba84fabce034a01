import { erc20 } from '../../assets/index.ts'
import { readBalances } from '../../assets/readBalances.ts'
import type { Address, Hex, NodeClient } from '../../chain/index.ts'
import { remembered } from '../../chain/remembered.ts'
import { maxFee, type Offers, type Operation, type Paymaster, type TokenOffer } from '../../userop/index.ts'
import { createPaymaster } from '../../userop/paymaster/createPaymaster.ts'
import { isSparekeyPaymaster } from '../../userop/paymaster/isSparekeyPaymaster.ts'
import { PaymasterError } from '../../userop/paymaster/PaymasterError.ts'
import { type PaidOperation, payThrough } from '../../userop/paymaster/payThrough.ts'
import { paymasterGas, tokenCost } from '../../userop/paymaster/quoteData.ts'
import type { Context } from '../context.ts'
import { effectsOf } from '../operations/effects.ts'
import { withFeeCalls } from '../operations/entries.ts'
import { requireFunds, showAmount } from '../operations/funds.ts'
import type { Plan } from '../operations/plan.ts'
import { type Draft, type Quote, quoteInCoin } from '../operations/quote.ts'
import { sweeping, sweptCallData, sweptToken } from '../operations/sweep.ts'
import type { SiteSponsor } from '../storage/activity.ts'
import { type Aftermath, aftermathOf } from './aftermath.ts'
import { allowanceAfter, readReach, tokenAmount } from './reach.ts'
import { type Cost, NeedsAllowanceError, type Reach, type TokenAmount, type Way } from './ways.ts'

type TokenWay = Extract<Way, { token: Address }>
type HeldOffer = TokenOffer & { balance: bigint }
/** A `trial` has only the paymaster's stub: it shows the price, uses up no budget, and cannot be sent. */
type Firmness = 'trial' | 'final'

/** Each is tried against the paymaster and the bundler. */
const maxHeldTokens = 8
/** By the network's node client, which lasts as long as its settings. A dialect may remember its tokens. */
const clients = new WeakMap<NodeClient, Paymaster>()

/** Bundlers refuse an operation that expires sooner. */
const expiryMarginMs = 30_000
/** So that a wrong clock still leaves time to approve. */
const shortestLifeMs = 15_000

/** Prices one draft in any way, and reads what the ways have in common once. */
export class Pricer {
  readonly draft: Draft
  readonly #context: Context
  readonly #sponsor: SiteSponsor | undefined
  readonly #isOurs = remembered((contract: Address) => isSparekeyPaymaster(this.draft.route.node, contract))
  readonly #aftermath: Aftermath
  #offers?: Promise<Offers & { held: HeldOffer[] }>

  constructor(context: Context, draft: Draft, sponsor?: SiteSponsor) {
    this.draft = draft
    this.#context = context
    this.#sponsor = sponsor
    const { sender: account, callData } = draft.bare
    this.#aftermath = aftermathOf(context, { account, chainId: draft.domain.chainId, callData })
  }

  /** Of the network's paymaster, with the tokens that the account holds. */
  offers(): Promise<Offers & { held: HeldOffer[] }> {
    this.#offers ??= (async () => {
      const { route, domain, operation } = this.draft
      const known = this.#context.assets.listedOn(domain.chainId).filter((asset) => asset.standard === 'erc20')
      const offers = await this.#networkPaymaster().offers(operation, domain, known)
      const queries = offers.tokens.map(({ token }) => ({ address: token, standard: 'erc20' as const }))
      const balances = await readBalances(route.node, operation.sender, queries)
      const held = offers.tokens.map((offer, place) => ({ ...offer, balance: balances[place] ?? 0n }))
      return { ...offers, held: held.filter(({ balance }) => balance > 0n).slice(0, maxHeldTokens) }
    })()
    return this.#offers
  }

  hostOf({ type }: Way): string | undefined {
    const { paymaster } = this.#context.networks.get(this.draft.domain.chainId)
    const url = type === 'siteSponsor' ? this.#sponsor?.url : type === 'coin' ? undefined : paymaster?.url
    return url && new URL(url).host
  }

  /** @throws With a sentence for the user, if that way will not work. No other is ever tried. */
  async quote(way: Way, firmness: Firmness): Promise<Quote> {
    if (way.type === 'coin') return quoteInCoin(this.#context, this.draft)
    return 'token' in way ? this.#inToken(way, firmness) : this.#sponsored(way, firmness)
  }

  async #sponsored(way: Way, firmness: Firmness): Promise<Quote> {
    const { route, adjust } = this.draft
    const paymaster = way.type === 'siteSponsor' ? this.#sitePaymaster() : this.#networkPaymaster()
    const options = { paymaster, payment: { way: 'sponsored' } as const, adjust, stubOnly: firmness === 'trial' }
    const paid = await payThrough(route, this.#bareWith(this.#wholePlan()), options)
    const couldTake = await this.#reach(paid.operation, paid.operation.paymaster)
    // The user did not choose this paymaster, and a site has no business with their allowances.
    if (way.type === 'siteSponsor' && couldTake[0]) {
      const taken = couldTake[0].isCollection ? couldTake[0].symbol : showAmount(couldTake[0], 'up')
      throw new Error(`This sponsor's contract is allowed to take ${taken} from the account, so it may not be free.`)
    }
    return this.#quoteOf(way, paid, { type: 'free', couldTake })
  }

  async #inToken(way: TokenWay, firmness: Firmness): Promise<Quote> {
    const { route, bare, plan } = this.draft
    const { token } = way
    const { held, tokens } = await this.offers()
    const offer = held.find((other) => other.token === token)
    if (!offer) {
      const { symbol } = await this.#amount(token, 0n)
      const isTaken = tokens.some((other) => other.token === token)
      throw new Error(isTaken ? `The account holds no ${symbol}.` : `The paymaster does not take ${symbol} now.`)
    }
    const allowance = await erc20.read(route.node, token, 'allowance', [bare.sender, offer.spender])
    if (sweptToken(plan) !== token) {
      const quote = await this.#charged(way, offer, allowance, this.#wholePlan(), firmness)
      const left = await this.#aftermath.balance(token, offer.balance)
      return this.#ifCovered(quote, left)
    }

    // The amount follows from the fee, which a second estimate may move a little.
    const { paying } = await this.#charged(way, offer, allowance, sweeping(plan, 1n), 'trial')
    const reserve = ((paying?.most?.amount ?? 0n) * 103n) / 100n + 1n
    if (reserve >= offer.balance) throw new Error('The fee would leave nothing to send.')
    const quote = await this.#charged(way, offer, allowance, sweeping(plan, offer.balance - reserve), firmness)
    return this.#ifCovered(quote, reserve)
  }

  async #charged(way: TokenWay, offer: HeldOffer, allowance: bigint, plan: Plan, firmness: Firmness): Promise<Quote> {
    const { route, adjust } = this.draft
    const { type, token } = way
    const { spender } = offer
    const bare = this.#bareWith(plan)
    const rough = this.#roughCost(way, offer)
    const needsAllowance = async (): Promise<Error> =>
      'step' in plan
        ? new Error("A recoverer can pay in a token only from an allowance that the account's owner gave.")
        : new NeedsAllowanceError(spender, await this.#amount(token, rough), allowance)
    // An estimate that fails for want of an allowance would not say so.
    if ((type === 'prepaid' || 'step' in plan) && allowance < rough / 2n + 1n) throw await needsAllowance()

    let feeCalls = 0
    const pay = (approves: boolean): Promise<PaidOperation> =>
      payThrough(route, bare, {
        paymaster: this.#networkPaymaster(),
        payment: { way: type, token },
        offer,
        adjust,
        stubOnly: firmness === 'trial',
        callDataWith(approvals): Hex {
          feeCalls = approves ? approvals.length : 0
          return approves && 'calls' in plan ? withFeeCalls(bare.sender, plan.calls, approvals) : bare.callData
        },
      }).catch(async (error) => {
        throw error instanceof PaymasterError && error.kind === 'allowance' ? await needsAllowance() : error
      })
    // An approval would replace the cap that the user has given, so a cap that covers the fee pays it.
    const standing = allowanceAfter(effectsOf(bare.sender, bare.callData), token, spender, allowance)
    let paid = await pay('calls' in plan && standing < rough)
    if (type === 'postpaid' && feeCalls === 0 && standing < (paid.charge?.most ?? 0n)) {
      if ('step' in plan) throw await needsAllowance()
      paid = await pay(true)
    }

    const most = await this.#amount(token, paid.charge?.most ?? 0n)
    const reach = await this.#reach(paid.operation, spender)
    const couldTake = reach.filter((other) => other.token !== token || other.amount > most.amount)
    return this.#quoteOf(way, paid, { type: 'token', most, spender, approves: feeCalls > 0, couldTake }, feeCalls)
  }

  /** Before any request. It errs on the high side, as it is what a cap is asked to cover. */
  #roughCost({ type }: TokenWay, { rate, spender, extraGas = 0n }: TokenOffer): bigint {
    const { operation, domain } = this.draft
    const { verification, postOp } = paymasterGas(type)
    const gas =
      domain.version === '0.6'
        ? { verificationGasLimit: operation.verificationGasLimit + verification }
        : { paymasterVerificationGasLimit: verification, paymasterPostOpGasLimit: postOp }
    const fee = maxFee({ ...operation, paymaster: spender, ...gas }, domain.version)
    return tokenCost(((fee + extraGas * operation.maxFeePerGas) * 11n) / 10n, rate)
  }

  /** Otherwise the calls would land and fail, or be undone for want of the fee. */
  #ifCovered(quote: Quote, left: bigint): Quote {
    const most = quote.paying?.most
    if (!most || left >= most.amount) return quote
    const remains = showAmount({ ...most, amount: left > 0n ? left : 0n }, 'down')
    throw new Error(`This leaves ${remains}, and the fee is up to ${showAmount(most, 'up')}.`)
  }

  /** No more of a token than the account has, before the calls or after them. */
  async #reach({ sender: account, callData }: Operation, paymaster: Address | undefined): Promise<Reach[]> {
    const { route, domain } = this.draft
    // A dialect without stubs names its contract only in the quote.
    if (!paymaster || (await this.#isOurs(paymaster))) return []
    const subject = { account, chainId: domain.chainId, callData }
    const reach = await readReach(this.#context, subject, paymaster, this.#aftermath)
    const bounded = reach.map(async (allowed) => {
      if (allowed.isCollection) return allowed
      const before = await erc20.read(route.node, allowed.token, 'balanceOf', [account])
      const after = await this.#aftermath.balance(allowed.token, before, allowed.amount)
      const gained = after - before
      const held = gained > 0n ? after : before
      return held < allowed.amount ? { ...allowed, amount: held } : allowed
    })
    return (await Promise.all(bounded)).filter(({ amount }) => amount > 0n)
  }

  #quoteOf(way: Way, { operation, validUntil, sponsorName }: PaidOperation, cost: Cost, feeCalls = 0): Quote {
    const { domain, signer, facts, plan } = this.draft
    const { status, blockNumber } = facts
    // A recoverer's allowance is debited whoever pays.
    const fee = maxFee(operation, domain.version)
    if ('step' in plan) requireFunds(this.#context.networks.get(domain.chainId), status, plan, { fee, deposit: fee })
    const most = cost.type === 'token' ? cost.most : undefined
    const paying = { way, host: this.hostOf(way), most, feeCalls, validUntil }
    const renewAt = validUntil && renewalTime(validUntil, status.time)
    return { domain, operation, signer, blockNumber, cost, paying, renewAt, sponsorName }
  }

  /** For a fee that takes nothing of what the plan sweeps. */
  #wholePlan(): Plan {
    const { plan, sweptBalance, facts } = this.draft
    return sweeping(plan, sweptBalance ?? facts.status.balance)
  }

  #bareWith(plan: Plan): Operation {
    return { ...this.draft.bare, ...sweptCallData(plan) }
  }

  #amount(token: Address, amount: bigint): Promise<TokenAmount> {
    return tokenAmount(this.#context, this.draft.domain.chainId, token, amount)
  }

  #sitePaymaster(): Paymaster {
    if (!this.#sponsor) throw new Error('The site brought no sponsor.')
    const { url, context } = this.#sponsor
    return createPaymaster({ url, dialect: 'erc7677', context: context && JSON.parse(context) })
  }

  #networkPaymaster(): Paymaster {
    const { node } = this.draft.route
    const { name, paymaster: settings } = this.#context.networks.get(this.draft.domain.chainId)
    if (!settings) throw new Error(`${name} has no paymaster in the wallet's settings.`)
    const paymaster = clients.get(node) ?? createPaymaster(settings)
    clients.set(node, paymaster)
    return paymaster
  }
}

/** The latest block may be old, and this computer's clock may be behind it. */
function renewalTime(validUntil: number, chainTime: number): number {
  const lifeMs = validUntil * 1000 - Math.max(Date.now(), chainTime * 1000)
  return Date.now() + Math.max(lifeMs - expiryMarginMs, shortestLifeMs)
}
