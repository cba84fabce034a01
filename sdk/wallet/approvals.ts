import { computed, type ReadonlySignal, type Signal, signal } from '@preact/signals-core'
import type { Address, FeeStrategy, Hex } from '../chain/index.ts'
import { errorCodes, ProviderError } from '../protocol/index.ts'
import { randomUuid } from '../protocol/randomUuid.ts'
import type { Site } from '../provider/index.ts'
import type { AssetSuggestion } from './assets/suggestAsset.ts'
import type { MessageReview } from './messages/review.ts'
import type { StatusNotice } from './methods/callsStatus.ts'
import type { NetworkOffer } from './networkSetup/offerNetwork.ts'
import type { RelayQuestion } from './operations/carry.ts'
import type { Caps } from './operations/lowerAllowances.ts'
import type { OperationReview } from './operations/review.ts'
import type { Way } from './paying/ways.ts'
import { isSameSite } from './permissions.ts'
import { RateLimit } from './RateLimit.ts'
import type { Adjustment } from './sessions/offer.ts'
import type { OriginOf } from './sites.ts'

/** What the user is asked. */
export type Question =
  | { type: 'connect'; site: Site }
  | OperationReview
  | RelayQuestion
  | MessageReview
  | NetworkOffer
  | StatusNotice
  | AssetSuggestion

/** A question as a screen shows it. `id` changes whenever the question does, so an answer fits what was seen. */
export type Approval = Question & { id: string }

export interface Answer {
  /** For a connection: the account that the user chose. */
  account?: Address
  /** For a key that signs outside the engine. */
  signature?: Hex
  /** For a new network. */
  nodeUrl?: string
  bundlerUrl?: string
}

/** How the user wants an operation prepared. What is left out stays as it was. */
export interface Choice {
  /** By a plain transaction, without a bundler. */
  plain?: boolean
  fees?: FeeStrategy
  /** One of the review's `ways`. */
  way?: Way
  /** In the aggregator's bundle, or alone, where the review has `sharing`. */
  shared?: boolean
  /** Without waiting for an earlier operation. */
  ahead?: boolean
  /** Limits for the approvals among the calls. They add to those chosen before. */
  caps?: Caps
  /** Less than a site asked for its session key. */
  grant?: Adjustment
}

/** An `aside` changes nothing that an answer would approve, so the id stays and a signature under way still fits. */
export type Revise = (question: Question, kind?: 'aside') => void

export interface Prompt {
  question: Question
  /** Withdraws the question when it aborts. */
  signal?: AbortSignal
  /**
   * Called when the question comes first in line, and when the user asks to try again.
   * @throws To end the question with that error.
   */
  refresh?(revise: Revise, choice: Choice): Promise<void>
  /** Called before the question's subject is passed on to other signers. */
  share?(): Promise<void>
  /** @throws To refuse an approval, which leaves the question open. */
  check?(answer: Answer): unknown
}

interface Pending {
  prompt: Prompt
  shown: Signal<Approval>
  resolve(answer: Answer): void
  reject(error: unknown): void
}

const maxPendingPerSite = 16

/** The questions that wait for the user. Only the first can be answered. */
export class Approvals {
  readonly #queue = signal<readonly Pending[]>([])
  /** A site that asks again after every rejection would leave the user no moment to disconnect it. */
  readonly #rejections: RateLimit
  readonly #originOf: OriginOf

  readonly waiting: ReadonlySignal<Approval[]> = computed(() => this.#queue.value.map(({ shown }) => shown.value))

  constructor(originOf: OriginOf) {
    this.#originOf = originOf
    this.#rejections = new RateLimit(originOf, { burst: 12, perSecond: 1 / 10 })
  }

  /** Resolves when the user approves. Rejects with 4001 when they do not. */
  ask(prompt: Prompt): Promise<Answer> {
    const answered = new AbortController()
    return new Promise<Answer>((resolve, reject) => {
      const { question, signal: withdrawal } = prompt
      if (withdrawal?.aborted) throw withdrawn(withdrawal)
      const pending: Pending = { prompt, shown: signal(withFreshId(question)), resolve, reject }
      this.#queue.value = this.#queue.value.toSpliced(this.#placeFor(question.site), 0, pending)
      withdrawal?.addEventListener('abort', () => this.#withdraw(pending, withdrawn(withdrawal)), answered)
      if (this.#queue.value[0] === pending) void this.refresh()
    }).finally(() => answered.abort())
  }

  async approve(id: string, answer: Answer): Promise<void> {
    const first = this.#first(id)
    const checking = first.prompt.check?.(answer)
    // Otherwise at once, so that nothing can revise the question between its check and its answer.
    if (checking instanceof Promise) await checking
    this.#remove(this.#first(id)).resolve(answer)
  }

  async share(id: string): Promise<void> {
    await this.#first(id).prompt.share?.()
  }

  /** Rejects the first question, even if it was revised after the user saw it as `id`. */
  reject(id: string): void {
    const [first] = this.#queue.value
    if (!first || !id.startsWith(requestIdOf(first.shown.value))) return
    this.#countRejections([first])
    this.#remove(first).reject(rejection())
  }

  rejectAll({ sitesOnly = false } = {}): void {
    const rejected = this.#queue.value.filter(({ prompt }) => prompt.question.site || !sitesOnly)
    this.#countRejections(rejected)
    for (const pending of rejected.toReversed()) this.#remove(pending).reject(rejection())
  }

  /** Works out the first question anew. */
  async refresh(choice: Choice = {}): Promise<void> {
    const [first] = this.#queue.value
    try {
      await first?.prompt.refresh?.((question, kind) => {
        const shown = first.shown.peek()
        first.shown.value = kind === 'aside' ? { ...question, id: shown.id } : withFreshId(question, requestIdOf(shown))
      }, choice)
    } catch (error) {
      if (first) this.#remove(first).reject(error)
    }
  }

  #first(id: string): Pending {
    const [first] = this.#queue.value
    if (first?.shown.value.id !== id) throw new Error('The request has changed or was withdrawn. Look at it again.')
    return first
  }

  /** Sites take turns: none has a second question answered while another waits for its first. */
  #placeFor(site: Site | undefined): number {
    // The user's own request goes first, so that no dapp can hold up the cancel of a recovery.
    if (!site) return 0
    if (this.#rejections.isUsedUp(site)) {
      throw new ProviderError(
        errorCodes.limitExceeded,
        'The user has rejected many requests. Wait before asking again.',
      )
    }
    const origins = this.waiting.value.map((other) => other.site && this.#originOf(other.site))
    const countOf = (origin: string | undefined, end?: number): number =>
      origins.slice(0, end).filter((other) => other === origin).length
    const turn = countOf(this.#originOf(site))
    if (turn >= maxPendingPerSite) {
      throw new ProviderError(errorCodes.limitExceeded, `A site may have ${maxPendingPerSite} requests waiting.`)
    }
    return origins.findLastIndex((origin, place) => !origin || countOf(origin, place) <= turn) + 1
  }

  #countRejections(rejected: readonly Pending[]): void {
    const sites = rejected.flatMap(({ prompt }) => prompt.question.site ?? [])
    for (const site of new Map(sites.map((site) => [this.#originOf(site), site])).values()) this.#rejections.spend(site)
  }

  /** Asking and leaving, again and again, is as much of a nuisance as asking after each rejection. */
  #withdraw(pending: Pending, error: ProviderError): void {
    const { site } = this.#remove(pending).prompt.question
    if (site && !this.waiting.value.some((other) => isSameSite(other.site, site))) this.#rejections.spend(site)
    pending.reject(error)
  }

  #remove(pending: Pending): Pending {
    const wasFirst = this.#queue.value[0] === pending
    this.#queue.value = this.#queue.value.filter((other) => other !== pending)
    const [next] = this.#queue.value
    // Later, so that an approved operation has begun before the next one looks at the account.
    if (wasFirst && next) setTimeout(() => this.#queue.value[0] === next && this.refresh())
    return pending
  }
}

function withFreshId(question: Question, requestId = randomUuid()): Approval {
  return { ...question, id: `${requestId}/${randomUuid()}` }
}

function requestIdOf({ id }: Approval): string {
  return id.slice(0, id.indexOf('/'))
}

function rejection(): ProviderError {
  return new ProviderError(errorCodes.rejected, 'The user rejected the request.')
}

function withdrawn({ reason }: AbortSignal): ProviderError {
  if (reason instanceof ProviderError) return reason
  return new ProviderError(errorCodes.disconnected, 'The site was disconnected before the user answered.')
}
