import { accountAddress, encodeCalls } from '../../account/index.ts'
import type { Address, FeeStrategy, Hex, Network } from '../../chain/index.ts'
import { ProviderError } from '../../protocol/index.ts'
import type { Site } from '../../provider/index.ts'
import { classifyOperationError } from '../../userop/index.ts'
import type { Choice, Question, Revise } from '../approvals.ts'
import type { Context } from '../context.ts'
import { walletCodes } from '../methods/codes.ts'
import type { ShownWays, WayPicker } from '../paying/WayPicker.ts'
import { coin, type Way, type WayOffer } from '../paying/ways.ts'
import type { Adjustment, GrantOffer } from '../sessions/offer.ts'
import type { SharingOffer } from '../sharing/offer.ts'
import { SharePicker } from '../sharing/SharePicker.ts'
import type { ActivityEntry, Effect } from '../storage/activity.ts'
import { isOfPhrase } from '../vault/phraseKeys.ts'
import { findPayer, type Payer } from './carry.ts'
import { effectsOf } from './effects.ts'
import { askedCallData, dayMs, isOpen, isSameSlot, type Label } from './entries.ts'
import { lowerAllowances } from './lowerAllowances.ts'
import type { Order, Plan } from './plan.ts'
import { type Price, priceOf } from './price.ts'
import {
  draftOrder,
  isSlow,
  isStale,
  NotYetError,
  type Quote,
  quoteInCoin,
  quoteOrder,
  SlotGoneError,
} from './quote.ts'
import type { Speeds } from './speeds.ts'

export interface OperationReview {
  type: 'operation'
  /** Absent when the user started it in the wallet. */
  site?: Site
  batchId?: string
  account: Address
  network: Network
  /** What `effects` are read from: all that is signed but the fee's approval. Absent until the quote has it, if it depends on the chain. */
  callData?: Hex
  effects: Effect[]
  /** Present while the user may lower approvals: the effects before they did. */
  lowerable?: Effect[]
  /** Present while the user may grant a session key less than its site asks. */
  grantOffer?: GrantOffer
  /** For an operation that takes the place of one that is stuck: why, and what that one does. */
  replacing?: {
    purpose: 'speedUp' | 'cancel'
    effects: Effect[]
    entryId: string
    /** For a speed-up that the wallet proposes itself, as the aggregator has failed: the fee that was approved, in wei. */
    sharedFee?: bigint
  }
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
  /** Present where it could go in an aggregator's bundle. `retry({ shared })` chooses. */
  sharing?: SharingOffer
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
  speeds?: Speeds
  /** From the screens, for a key that the engine does not hold. */
  signature?: Hex
}

/** How often a quote that waits for its answer is compared with the chain. */
const stalenessCheckMs = 20_000
/** Each quote holds some of a sponsor's budget until it expires, so a review that nobody reads stops asking. */
const maxQuoteRenewals = 2

/**
 * Shows the order, prices it while the user reads, and resolves with the very quote that they approved.
 * @throws {SlotGoneError}
 */
export async function review(context: Context, request: ReviewRequest): Promise<Approved> {
  const { approvals, keyring, outbox } = context
  const { label, replacing, setback, signal, origin, chainId, grant } = request
  const { site, batchId, sponsor } = label
  const account = accountAddress(origin)
  const network = context.networks.get(chainId)
  let choice = request.choice ?? {}
  let plan = grant && choice.grant ? grant.planFor(choice.grant) : request.plan
  const original = readPlan(account, plan)
  let planned = choice.caps ? readPlan(account, lowerAllowances(plan, choice.caps)) : original
  let result: Approved | Error | undefined
  let asked: OperationReview | undefined
  let attempts = 0
  let othersAtStart = ''
  let picker: WayPicker | undefined
  let show: Revise | undefined
  let expiry: ReturnType<typeof setTimeout> | undefined
  let quoteRenewals = 0
  let isUsersWay = false
  const sharePicker = new SharePicker(context, showWays)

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
  function ways(): ShownWays & Pick<OperationReview, 'sharing'> {
    if (choice.plain) return { way: coin, ways: [], findingWays: false, sharing: undefined }
    const way = choice.way ?? (sponsor ? { type: 'siteSponsor' } : coin)
    return { way, ways: [], findingWays: false, ...picker?.shown, sharing: sharePicker.shown }
  }
  function question(): Question {
    const quote = quoted()
    const callData = planned?.callData ?? (quote && askedCallData(quote))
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
      ...ways(),
    }
    return asked
  }
  const isOnScreen = (): boolean => {
    const [first] = approvals.waiting.peek()
    return first?.type === 'operation' && asked?.type === 'operation' && first.price === asked.price
  }

  function showWays(): void {
    asked &&= { ...asked, ...ways() }
    if (asked) show?.(asked, 'aside')
  }
  function clearPickers(): void {
    picker?.clear()
    sharePicker.clear()
  }
  async function openPicker(): Promise<WayPicker | undefined> {
    const isCoinOnly = !sponsor && !context.networks.get(chainId).paymaster && (choice.way ?? coin).type === 'coin'
    if (picker || isCoinOnly) return picker
    const { WayPicker } = await import('../paying/WayPicker.ts')
    if (picker) return picker
    picker = new WayPicker({ context, sponsor, onChange: showWays })
    picker.reset(choice.way, { keepsPrices: false })
    return picker
  }
  async function prepare(isCurrent: () => boolean): Promise<Approved | undefined> {
    const chosen = choice
    if (chosen.plain) {
      const quote = await quoteOrder(context, order(), chosen)
      requireSigner(context, quote, site)
      return { ...quote, choice: chosen, payer: await findPayer(context, chainId, plainGas(quote)) }
    }
    // The coin must work even where that code cannot be fetched.
    const opening = openPicker().catch((error) => {
      if (ways().way.type !== 'coin') throw error
    })
    const drafting = draftOrder(context, order(), chosen).then((draft) => {
      requireSigner(context, draft, site)
      return draft
    })
    const [draft] = await Promise.all([drafting, opening]).catch((error) => {
      if (isCurrent()) clearPickers()
      throw error
    })
    if (!isCurrent()) return undefined
    const alone = picker?.quote(draft) ?? (async () => quoteInCoin(context, draft))()
    const quote = await sharePicker.quote(order(), draft, chosen, alone, () => ways().way.type === 'coin')
    // An aggregator sets its own prices, and so may a paymaster.
    const isAsDrafted =
      !quote.sharing &&
      quote.operation.maxFeePerGas === draft.operation.maxFeePerGas &&
      quote.operation.maxPriorityFeePerGas === draft.operation.maxPriorityFeePerGas
    const speeds = isAsDrafted ? draft.speeds : undefined
    return { ...quote, speeds, choice: { ...chosen, way: quote.paying?.way ?? coin } }
  }

  /** Other signers may hold the operation, so one of theirs is not swapped for another behind their backs. */
  function onExpiring({ signer }: Approved): void {
    const mayRenew = !isSlow(signer) && keyring.status.peek() === 'unlocked' && isOnScreen()
    if (mayRenew && quoteRenewals++ < maxQuoteRenewals) return void approvals.refresh()
    result = new Error("The paymaster's offer has expired. Try again for a new one.")
    show?.(question())
  }

  function othersNow(): string {
    const own = outbox.entries.peek().filter((entry) => entry.account === account && entry.chainId === chainId)
    return own.flatMap(({ id, outcome }) => (id === label.id ? [] : `${id} ${outcome.state}`)).join()
  }
  /** Whether what the quote waited for has happened, or another operation has taken its nonce. */
  function isOvertaken(): boolean {
    const others = outbox.pending.peek().filter(({ id }) => id !== label.id)
    const shown = result
    if (shown instanceof NotYetError) return !others.some(({ id }) => id === shown.earlier.id)
    // One that went out meanwhile may be the cause, by taking the nonce that was being priced.
    if (shown instanceof Error) return othersNow() !== othersAtStart
    if (!shown) return false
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
    if (!shown || !isOfPhrase(shown.signer) || keyring.status.peek() !== 'unlocked' || !isOnScreen()) return
    const isOld = await hasGoneStale(context, order(), shown).catch(() => false)
    if (isOld && shown === quoted() && isOnScreen()) await approvals.refresh()
  }, stalenessCheckMs)

  const { signature } = await approvals
    .ask({
      question: question(),
      signal,
      async refresh(revise, change) {
        const attempt = ++attempts
        show = revise
        clearTimeout(expiry)
        isUsersWay ||= change.way !== undefined
        const caps = change.caps && mayLower() ? { ...choice.caps, ...change.caps } : choice.caps
        if (caps !== choice.caps) planned = readPlan(account, lowerAllowances(plan, caps))
        const adjustment = change.grant && !order().continues ? change.grant : choice.grant
        if (grant && adjustment && adjustment !== choice.grant) {
          plan = grant.planFor(adjustment)
          planned = readPlan(account, plan)
        }
        choice = {
          ...choice,
          ...change,
          caps,
          grant: adjustment,
          way: change.way ?? (change.shared ? coin : choice.way),
        }
        const changed = Object.keys(change)
        const keepsPrices = changed.length > 0 && changed.every((name) => name === 'way' || name === 'shared')
        do {
          result = undefined
          othersAtStart = othersNow()
          picker?.reset(choice.way, { keepsPrices })
          sharePicker.reset(choice, { keepsPrices })
          revise(question())
          const prepared = await prepare(() => attempt === attempts).catch((error: Error) => error)
          if (attempt !== attempts) return
          result = prepared
        } while (isOvertaken())
        if (result instanceof SlotGoneError) throw result
        if (batchId !== undefined) refuseIfTooLarge(result)
        revise(question())
        const quote = quoted()
        if (quote?.renewAt) expiry = setTimeout(onExpiring, Math.min(quote.renewAt - Date.now(), dayMs), quote)
      },
      async share() {
        const shown = quoted()
        if (!shown) throw new Error('This operation is not ready to be signed.')
        await outbox.share(label, shown)
      },
      check(answer) {
        const shown = quoted()
        if (!shown) throw new Error('This operation is not ready to be approved.')
        if (!isOfPhrase(shown.signer) && !answer.signature) throw new Error("This operation needs its key's signature.")
        // No quote that is still on its way may replace the approved one.
        attempts++
        clearTimeout(expiry)
      },
    })
    .finally(() => {
      attempts++
      stopWatching()
      clearInterval(checks)
      clearTimeout(expiry)
      show = undefined
      clearPickers()
    })
  const approved = quoted() as Approved
  const { way } = approved.choice
  if (isUsersWay && way && way.type !== 'siteSponsor' && !choice.plain) rememberWay(context, chainId, way)
  return { ...approved, signature }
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

/** @throws If a site asks, and the wallet cannot sign for it. */
function requireSigner({ networks }: Context, { domain, signer }: Pick<Quote, 'domain' | 'signer'>, site?: Site): void {
  if (!site || signer.kind !== 'remote') return
  const { name } = networks.get(domain.chainId)
  throw new Error(`On ${name} this account belongs to the key ${signer.id}, which this wallet does not have.`)
}

/** A review is left alone unless its operation would no longer get in. */
async function hasGoneStale(context: Context, order: Order, approved: Approved): Promise<boolean> {
  const { operation, choice } = approved
  if (!choice.plain) return isStale(approved, await draftOrder(context, order, choice), choice)
  const fresh = (await quoteOrder(context, order, choice)).operation
  return operation.nonce !== fresh.nonce || operation.factory !== fresh.factory
}

/** A preference: it may be lost, and nothing waits for it. */
function rememberWay({ profile }: Context, chainId: number, way: Way): void {
  profile.update((stored) => ({ ...stored, lastWays: { ...stored.lastWays, [chainId]: way } })).catch(() => {})
}

/** The most that the carrying transaction should need. v0.6 wants the verification limit left over at the call. */
function plainGas({ domain, operation: { callGasLimit, verificationGasLimit } }: Quote): bigint {
  return callGasLimit + verificationGasLimit * (domain.version === '0.6' ? 2n : 1n)
}
