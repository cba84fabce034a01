import { computed, effect, type ReadonlySignal, signal } from '@preact/signals-core'
import { TransportError } from '../../chain/index.ts'
import {
  classifyOperationError,
  type Domain,
  hashOperation,
  isNonceUsed,
  type Operation,
  sendOperation,
} from '../../userop/index.ts'
import type { Networks } from '../networks.ts'
import { offerShared } from '../sharing/offerShared.ts'
import type { ActivityEntry, Attempt, Outcome, Paying, Sharing } from '../storage/activity.ts'
import type { StoredRecord } from '../storage/record.ts'
import { effectsOf } from './effects.ts'
import {
  admit,
  ClashError,
  dayMs,
  isOpen,
  isPlain,
  isSameLane,
  isSameSlot,
  type Label,
  lastSentAt,
  liveAttempt,
  refuse,
  type Slot,
  withSharing,
} from './entries.ts'
import { explainFailure } from './explain.ts'
import { inspect } from './inspect.ts'

export type SettledOutcome = Exclude<Outcome, { state: 'pending' }>

export interface Parcel {
  domain: Domain
  /** Signed. */
  operation: Operation
  paying?: Paying
  /** For one that goes to the aggregator. */
  sharing?: Sharing
  /** One that the operation cannot have landed before. */
  blockNumber: bigint
  /** Takes the operation to the chain in place of the bundler. */
  carry?(): Promise<unknown>
}

interface OutboxOptions {
  activity: StoredRecord<ActivityEntry[]>
  networks: Networks
  /** An operation has entered the chain, or left it. */
  onMove(entry: ActivityEntry): void
}

/** A local chain answers in under 100 ms, a public one in seconds. */
const pollMs = { first: 40, longest: 2000 }
const resendMs = { first: 3000, longest: 60_000 }

/**
 * Stores signed operations, sends them, and follows each until the chain decides it. It needs no key, and every tab's
 * engine follows all that is pending, so nothing depends on the one that sent it.
 */
export class Outbox {
  readonly #options: OutboxOptions
  /** With storage full, those who wait must still learn the outcome. */
  readonly #unsaved = signal<readonly ActivityEntry[]>([])
  readonly #followed = new Set<string>()
  /** Entries that this engine is handing to the bundler at this moment. */
  readonly #offering = new Set<string>()
  /** The chain's latest block when its landed entries were last checked. */
  readonly #checkedAt = new Map<number, string>()

  readonly entries: ReadonlySignal<ActivityEntry[]> = computed(() =>
    withUnsaved(this.#options.activity.current.value, this.#unsaved.value),
  )

  /** Those on a network that the wallet no longer has are left alone. */
  readonly pending: ReadonlySignal<ActivityEntry[]> = computed(() =>
    this.entries.value.filter(
      ({ outcome, chainId }) => outcome.state === 'pending' && this.#options.networks.find(chainId),
    ),
  )

  constructor(options: OutboxOptions) {
    this.#options = options
    this.pending.subscribe((entries) => {
      for (const { id } of entries) if (!this.#followed.has(id)) void this.#follow(id)
    })
  }

  find(id: string): ActivityEntry | undefined {
    return this.entries.value.find((entry) => entry.id === id)
  }

  get(id: string): ActivityEntry {
    const entry = this.find(id)
    if (!entry) throw new Error('The wallet no longer has a record of that operation.')
    return entry
  }

  /**
   * Resolves once the operation is on its way, or may be.
   * @throws {ClashError} If it was not stored. With any other error it is on record as refused.
   */
  async send(label: Label, parcel: Parcel): Promise<void> {
    const { domain, operation, sharing, carry } = parcel
    // Before sending, so that nothing can land that the wallet has no record of.
    await this.#update((entries) => admit(entries, label, parcel)).catch((error) => {
      // The cancel of a recovery does no harm twice, and cannot wait for room in storage.
      if (error instanceof ClashError || effectsOf(operation.sender, operation.callData)[0]?.type !== 'cancelRecovery')
        throw error
      this.#keepUnsaved(admit(this.entries.value, label, parcel).find(({ id }) => id === label.id))
    })
    if (!carry) this.#offering.add(label.id)
    try {
      await (carry ? carry() : this.#offer(label.id, domain, { operation, sharing, sentAt: Date.now() }))
    } catch (error) {
      // Only the reply may have been lost, and a bundler that reports a fault of its own may have passed it on.
      const isInDoubt = carry ? error instanceof TransportError : classifyOperationError(error) === 'other'
      if (isInDoubt) return this.#noteHoldUp(label.id, error)
      // The user may have sent it from another wallet, and then closed the question.
      if (carry && !isOpen((await this.check(label.id).catch(() => this.get(label.id))).outcome)) return
      await this.#change(label.id, (entry) => refuse(entry, explainFailure(error), hashOperation(operation, domain)))
      throw error
    } finally {
      this.#offering.delete(label.id)
    }
  }

  /** Records an operation that is going to other signers, any of whom may send it. */
  share(label: Label, parcel: Parcel): Promise<void> {
    const reason = 'It was passed on for signatures. Whoever completes them can send it.'
    const hash = hashOperation(parcel.operation, parcel.domain)
    return this.#update((entries) =>
      admit(entries, label, parcel).map((entry) => (entry.id === label.id ? refuse(entry, reason, hash) : entry)),
    )
  }

  /** The user would rather wait for the aggregator than send the entry's shared attempt alone. */
  keepSharing(id: string, hash: Attempt['hash']): Promise<void> {
    return this.#change(id, (entry) => withSharing(entry, hash, (old) => ({ ...old, state: 'declined' })))
  }

  /** Has no deadline: a dapp that was told of a failure would ask again, and both could land. */
  settled(id: string): Promise<SettledOutcome> {
    return new Promise((resolve, reject) => {
      const stop = effect(() => {
        if (this.pending.value.some((entry) => entry.id === id)) return
        const outcome = this.find(id)?.outcome
        if (outcome && outcome.state !== 'pending') resolve(outcome)
        else reject(new Error('The wallet, or its network, was removed before the operation landed.'))
        queueMicrotask(() => stop())
      })
    })
  }

  /** Brings an entry up to date with the chain. */
  async check(id: string): Promise<ActivityEntry> {
    const before = this.get(id)
    const outcome = await inspect(this.#options.networks, before)
    if (!outcome) return this.get(id)

    const landing = 'transactionHash' in outcome ? [outcome.transactionHash] : []
    await this.#change(id, (entry) => {
      // Another tab may know better by now, or have sent an attempt that this check took for a stranger's.
      const isStale =
        !isSameSlot(entry, before) ||
        blockOf(entry.outcome) !== blockOf(before.outcome) ||
        entry.attempts.length !== before.attempts.length
      return isStale ? entry : { ...entry, outcome, transactions: [...new Set([...entry.transactions, ...landing])] }
    })
    if (blockOf(outcome) !== blockOf(before.outcome)) this.#options.onMove(before)
    return this.get(id)
  }

  /** Looks for a reorg under the operations that are listed as landed in this slot, or after it. */
  async checkLandedFrom(slot: Slot): Promise<void> {
    const landed = this.entries.value.filter(({ outcome }) => 'hash' in outcome && !outcome.final)
    const doubtful = landed.filter((entry) => isSameLane(entry, slot) && entry.nonce >= slot.nonce)
    await Promise.all(doubtful.map(({ id }) => this.check(id)))
  }

  /** Looks for reorgs, and for refused operations that landed after all. Never rejects. */
  async checkAll(): Promise<void> {
    const { networks } = this.#options
    const doubtful = this.entries.value.filter((entry) => {
      const { outcome } = entry
      return 'final' in outcome
        ? !outcome.final
        : outcome.state === 'refused' && Date.now() - lastSentAt(entry) < 7 * dayMs
    })
    await Promise.allSettled(
      [...new Set(doubtful.map(({ chainId }) => chainId))].map(async (chainId) => {
        const { hash } = await networks.node(chainId).getBlock()
        if (this.#checkedAt.get(chainId) === hash) return
        await Promise.all(doubtful.filter((entry) => entry.chainId === chainId).map(({ id }) => this.check(id)))
        this.#checkedAt.set(chainId, hash)
      }),
    )
  }

  async #follow(id: string): Promise<void> {
    this.#followed.add(id)
    let followed: Attempt['hash'] | undefined
    let [pause, resendPause, resendAt] = [pollMs.first, 0, 0]
    for (;;) {
      await new Promise((resolve) => setTimeout(resolve, pause))
      const entry = this.pending.value.find((other) => other.id === id)
      const attempt = entry && liveAttempt(entry)
      if (!entry || !attempt) break
      if (this.#offering.has(id)) continue
      if (attempt.hash !== followed) {
        followed = attempt.hash
        ;[pause, resendPause, resendAt] = [pollMs.first, resendMs.first, attempt.sentAt + resendMs.first]
      }
      pause = Math.min(pause * 1.4, pollMs.longest)
      try {
        if ((await this.check(id)).outcome.state !== 'pending' || Date.now() < resendAt) continue
        resendPause = Math.min(resendPause * 1.5, resendMs.longest)
        resendAt = Date.now() + resendPause
        await this.#resend(entry, attempt)
      } catch (error) {
        await this.#noteHoldUp(id, error)
      }
    }
    this.#followed.delete(id)
  }

  /** The very same signed operation, which a restarted bundler has forgotten and any other already knows. */
  async #resend(entry: ActivityEntry, attempt: Attempt): Promise<void> {
    const { hash, operation, paying, sentAt } = attempt
    const giveUp = (reason: string, only?: Attempt['hash']): Promise<void> =>
      this.#change(entry.id, (now) => (liveAttempt(now)?.hash === hash ? refuse(now, reason, only) : now))
    if (Date.now() - sentAt > dayMs) return giveUp('The wallet has not seen it land in a day, and no longer sends it.')
    if (isPlain(operation)) return
    const node = this.#options.networks.node(entry.chainId)
    // A bundler may go on holding an operation that can no longer land.
    if (paying?.validUntil && (await node.getBlock()).timestamp > paying.validUntil) {
      if (await isNonceUsed({ node, version: entry.version }, operation)) return
      return giveUp("The paymaster's offer expired before it landed. Nothing was paid.", hash)
    }
    try {
      await this.#offer(entry.id, entry, attempt)
    } catch (error) {
      if (!['alreadyDeployed', 'invalid', 'reverts', 'tooLarge'].includes(classifyOperationError(error))) throw error
      // One that has just landed fails validation too, and the bundler's node may be ahead of ours.
      await new Promise((resolve) => setTimeout(resolve, resendMs.first))
      if (await isNonceUsed({ node, version: entry.version }, operation)) {
        throw new Error('Its nonce is used, but the node does not say by which operation.')
      }
      if (await this.#isBehindAnother(entry)) throw new Error('It waits for an earlier operation of the account.')
      await giveUp(explainFailure(error), hash)
    }
  }

  /** After a reorg, an operation may be invalid only until the one that creates or funds its account is back. */
  async #isBehindAnother(entry: ActivityEntry): Promise<boolean> {
    await this.checkLandedFrom({ ...entry, nonce: (entry.nonce >> 64n) << 64n })
    return this.pending.value.some((other) => isSameLane(other, entry) && other.nonce < entry.nonce)
  }

  async #offer(id: string, domain: Domain, attempt: Pick<Attempt, 'operation' | 'sharing' | 'sentAt'>): Promise<void> {
    const { networks } = this.#options
    const { chainId, version } = domain
    const { operation, sharing } = attempt
    if (!sharing) {
      await sendOperation({ ...(await networks.route(chainId)), version }, operation)
      return
    }
    const news = await offerShared(networks, domain, attempt, sharing)
    // Another tab may have got further meanwhile.
    const note = (old: Sharing): Sharing => (old.state === sharing.state ? { ...old, ...news } : old)
    if (news) await this.#change(id, (entry) => withSharing(entry, hashOperation(operation, domain), note))
  }

  async #noteHoldUp(id: string, error: unknown): Promise<void> {
    const outcome: Outcome = { state: 'pending', reason: explainFailure(error) }
    const isNews = (old?: Outcome): boolean => old?.state === 'pending' && old.reason !== outcome.reason
    if (!isNews(this.find(id)?.outcome)) return
    await this.#change(id, (entry) => (isNews(entry.outcome) ? { ...entry, outcome } : entry))
  }

  async #change(id: string, change: (entry: ActivityEntry) => ActivityEntry): Promise<void> {
    try {
      await this.#update((entries) => entries.map((entry) => (entry.id === id ? change(entry) : entry)))
    } catch {
      const entry = this.find(id)
      this.#keepUnsaved(entry && change(entry))
    }
  }

  #keepUnsaved(entry: ActivityEntry | undefined): void {
    if (entry) this.#unsaved.value = [entry, ...this.#unsaved.value.filter(({ id }) => id !== entry.id)]
  }

  async #update(change: (entries: ActivityEntry[]) => ActivityEntry[]): Promise<void> {
    const unsaved = this.#unsaved.value
    await this.#options.activity.update((entries) => change(withUnsaved(entries, unsaved)))
    if (unsaved.length > 0) this.#unsaved.value = this.#unsaved.value.filter((entry) => !unsaved.includes(entry))
  }
}

function withUnsaved(stored: readonly ActivityEntry[], unsaved: readonly ActivityEntry[]): ActivityEntry[] {
  const added = unsaved.filter(({ id }) => !stored.some((entry) => entry.id === id))
  return [...added, ...stored.map((entry) => unsaved.find(({ id }) => id === entry.id) ?? entry)]
}

function blockOf(outcome: Outcome): string | undefined {
  return 'blockHash' in outcome ? outcome.blockHash : undefined
}
