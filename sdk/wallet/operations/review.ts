import { accountAddress, encodeCalls } from '../../account/index.ts'
import type { Address, FeeStrategy, Hex, Network } from '../../chain/index.ts'
import { ProviderError } from '../../protocol/index.ts'
import type { Site } from '../../provider/index.ts'
import { classifyOperationError } from '../../userop/index.ts'
import type { Choice, Question } from '../approvals.ts'
import type { Context } from '../context.ts'
import { walletCodes } from '../methods/codes.ts'
import { coin, type Way, type WayOffer } from '../paying/ways.ts'
import type { Adjustment, GrantOffer } from '../sessions/offer.ts'
import type { ActivityEntry, Effect } from '../storage/activity.ts'
import { findPayer, type Payer } from './carry.ts'
import { effectsOf } from './effects.ts'
import { isOpen, isSameSlot, type Label } from './entries.ts'
import { lowerAllowances } from './lowerAllowances.ts'
import type { Order, Plan } from './plan.ts'
import { type Price, priceOf } from './price.ts'
import { NotYetError, type Quote, quoteOrder, SlotGoneError } from './quote.ts'

export interface OperationReview {
  type: 'operation'
  /** Absent when the user started it in the wallet. */
  site?: Site
  batchId?: string
  account: Address
  network: Network
  /** What `effects` are read from. Absent until the quote has it, if it depends on the chain. */
  callData?: Hex
  effects: Effect[]
  /** Present while the user may lower approvals: the effects before they did. */
  lowerable?: Effect[]
  /** Present while the user may grant a session key less than its site asks. */
  grantOffer?: GrantOffer
  /** For an operation that takes the place of one that is stuck: why, and what that one does. */
  replacing?: { purpose: 'speedUp' | 'cancel'; effects: Effect[] }
  /** Whether it goes by a plain transaction, without a bundler. */
  plain: boolean
  fees: FeeStrategy
  /** Why the operation that was approved a moment ago was not sent. */
  setback?: string
  /** The way to pay that `price` is for. `retry({ way })` chooses another. */
  way: Way
  /** Empty where the coin is the only one. They arrive beside `price`, and leave the approval's id as it is. */
  ways: WayOffer[]
  /** While a paymaster has yet to say what it offers. */
  findingWays: boolean
  price: Price
}

export interface ReviewRequest extends Omit<Order, 'continues'>, Pick<OperationReview, 'replacing' | 'setback'> {
  /** Of the entry that the operation will begin or continue. */
  label: Label
  signal?: AbortSignal
  /** To begin with. */
  choice?: Choice
  /** For a site's session key. `planFor` throws if the adjustment is not allowed. */
  grant?: { offer: GrantOffer; planFor(adjustment: Adjustment): Plan }
}

export interface Approved extends Quote {
  choice: Choice
  payer?: Payer
  /** From the screens, for a key that the engine does not hold. */
  signature?: Hex
}

/** How often a quote that waits for its answer is compared with the chain. */
const stalenessCheckMs = 20_000

/**
 * Shows the order, prices it while the user reads, and resolves with the very quote that they approved.
 * @throws {SlotGoneError}
 */
export async function review(context: Context, request: ReviewRequest): Promise<Approved> {
  const { approvals, keyring, outbox } = context
  const { label, replacing, setback, signal, origin, chainId, grant } = request
  const { site, batchId } = label
  const account = accountAddress(origin)
  const network = context.networks.get(chainId)
  let choice = request.choice ?? {}
  let plan = grant && choice.grant ? grant.planFor(choice.grant) : request.plan
  const original = readPlan(account, plan)
  let planned = choice.caps ? readPlan(account, lowerAllowances(plan, choice.caps)) : original
  let result: Approved | Error | undefined
  let asked: Question | undefined
  let attempts = 0

  const entryNow = (): ActivityEntry | undefined => outbox.entries.peek().find(({ id }) => id === label.id)
  // One that was replaced before the review began is started anew.
  const isFresh = entryNow()?.outcome.state === 'replaced'
  function order(): Order {
    const entry = entryNow()
    return { origin, chainId, plan, continues: isFresh && entry?.outcome.state === 'replaced' ? undefined : entry }
  }
  const quoted = (): Approved | undefined => (result instanceof Error ? undefined : result)
  // An attempt that has been signed could still land, whatever a later one approves.
  const mayLower = (): boolean => !order().continues && original?.effects.some((effect) => 'spender' in effect) === true
  function question(): Question {
    const callData = planned?.callData ?? quoted()?.operation.callData
    const effects = planned?.effects ?? (callData ? effectsOf(account, callData) : [])
    const grantOffer = order().continues ? undefined : grant?.offer
    const content = { callData, effects, grantOffer, lowerable: mayLower() ? original?.effects : undefined }
    const { plain = false, fees = 'standard' } = choice
    const price: Price = result
      ? priceOf(result, { isPinned: order().continues !== undefined })
      : { state: 'preparing' }
    asked = {
      type: 'operation',
      site,
      batchId,
      account,
      network,
      ...content,
      replacing,
      plain,
      fees,
      setback,
      price,
      way: coin,
      ways: [],
      findingWays: false,
    }
    return asked
  }
  const isOnScreen = (): boolean => {
    const [first] = approvals.waiting.peek()
    return first?.type === 'operation' && asked?.type === 'operation' && first.price === asked.price
  }

  /** Whether what the quote waited for has happened, or another operation has taken its nonce. */
  function isOvertaken(): boolean {
    const others = outbox.pending.peek().filter(({ id }) => id !== label.id)
    const shown = result
    if (shown instanceof NotYetError) return !others.some(({ id }) => id === shown.earlier.id)
    if (!shown || shown instanceof Error) return false
    return others.some((other) => isSameSlot(other, { account, ...shown.domain, nonce: shown.operation.nonce }))
  }
  const stopWatching = outbox.entries.subscribe(() => {
    const { continues } = order()
    const isDecided = result !== undefined && continues !== undefined && !isOpen(continues.outcome)
    if (isOnScreen() && (isOvertaken() || isDecided)) void approvals.refresh()
  })

  // Only for a key of the phrase: any other may be in the middle of signing.
  const checks = setInterval(async () => {
    const shown = quoted()
    if (shown?.signer.kind !== 'phrase' || keyring.status.peek() !== 'unlocked' || !isOnScreen()) return
    const fresh = await quoteOrder(context, order(), choice).catch(() => undefined)
    if (fresh && isStale(shown, fresh) && shown === quoted() && isOnScreen()) await approvals.refresh()
  }, stalenessCheckMs)

  const { signature } = await approvals
    .ask({
      question: question(),
      signal,
      async refresh(revise, change) {
        const attempt = ++attempts
        const caps = change.caps && mayLower() ? { ...choice.caps, ...change.caps } : choice.caps
        if (caps !== choice.caps) planned = readPlan(account, lowerAllowances(plan, caps))
        const adjustment = change.grant && !order().continues ? change.grant : choice.grant
        if (grant && adjustment && adjustment !== choice.grant) {
          plan = grant.planFor(adjustment)
          planned = readPlan(account, plan)
        }
        choice = { ...choice, ...change, caps, grant: adjustment }
        do {
          result = undefined
          revise(question())
          const prepared = await prepare(context, order(), choice, site).catch((error: Error) => error)
          if (attempt !== attempts) return
          result = prepared
        } while (isOvertaken())
        if (result instanceof SlotGoneError) throw result
        if (batchId !== undefined) refuseIfTooLarge(result)
        revise(question())
      },
      async share() {
        const shown = quoted()
        if (!shown) throw new Error('This operation is not ready to be signed.')
        await outbox.share(label, shown)
      },
      check(answer) {
        const shown = quoted()
        if (!shown) throw new Error('This operation is not ready to be approved.')
        if (shown.signer.kind !== 'phrase' && !answer.signature)
          throw new Error("This operation needs its key's signature.")
        // No quote that is still on its way may replace the approved one.
        attempts++
      },
    })
    .finally(() => {
      attempts++
      stopWatching()
      clearInterval(checks)
    })
  return { ...(quoted() as Approved), signature }
}

/** @throws 5740, so that the dapp can split its batch, if the bundler has refused it for its size. */
export function refuseIfTooLarge(error: unknown): void {
  if (classifyOperationError(error) !== 'tooLarge') return
  throw new ProviderError(walletCodes.batchTooLarge, 'The batch is more than the bundler takes. Send fewer calls.')
}

/** Nothing for a plan whose call data is known only with the quote. */
function readPlan(account: Address, plan: Plan): { callData: Hex; effects: Effect[] } | undefined {
  if (!('calls' in plan) || plan.sweeps) return undefined
  const callData = encodeCalls(plan.calls)
  return { callData, effects: effectsOf(account, callData) }
}

async function prepare(context: Context, order: Order, choice: Choice, site?: Site): Promise<Approved> {
  const { chainId } = order
  const quote = await quoteOrder(context, order, choice)
  if (site && quote.signer.kind === 'remote') {
    const { name } = context.networks.get(chainId)
    throw new Error(`On ${name} this account belongs to the key ${quote.signer.id}, which this wallet does not have.`)
  }
  return { ...quote, choice, payer: choice.plain ? await findPayer(context, chainId, plainGas(quote)) : undefined }
}

/** A review is left alone unless its operation would no longer get in. */
function isStale({ operation, choice }: Approved, fresh: Quote): boolean {
  if (operation.nonce !== fresh.operation.nonce || operation.factory !== fresh.operation.factory) return true
  if (!fresh.market || typeof choice.fees === 'object') return false
  const { baseFeePerGas = fresh.market.gasPrice, floor } = fresh.market
  return operation.maxFeePerGas < baseFeePerGas || operation.maxFeePerGas < (floor?.maxFeePerGas ?? 0n)
}

/** The most that the carrying transaction should need. v0.6 wants the verification limit left over at the call. */
function plainGas({ domain, operation: { callGasLimit, verificationGasLimit } }: Quote): bigint {
  return callGasLimit + verificationGasLimit * (domain.version === '0.6' ? 2n : 1n)
}
