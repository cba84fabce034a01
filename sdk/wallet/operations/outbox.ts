import { computed, effect, type ReadonlySignal } from '@preact/signals-core'
import { TransportError } from '../../chain/index.ts'
import { classifyOperationError, type Domain, hashOperation, type Operation } from '../../userop/index.ts'
import type { Networks } from '../networks.ts'
import type { ActivityEntry, Attempt, Outcome, Paying, Sharing } from '../storage/activity.ts'
import type { StoredRecord } from '../storage/record.ts'
import { Courier } from './Courier.ts'
import { EntryBook } from './EntryBook.ts'
import { effectsOf } from './effects.ts'
import {
  admit,
  ClashError,
  dayMs,
  isOpen,
  isSameLane,
  isSameSlot,
  type Label,
  lastSentAt,
  refuse,
  type Slot,
  withOutcome,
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

/**
 * Stores signed operations, sends them, and follows each until the chain decides it. It needs no key, and every tab's
 * engine follows all that is pending, so nothing depends on the one that sent it.
 */
export class Outbox {
  readonly #options: OutboxOptions
  readonly #book: EntryBook
  readonly #courier: Courier
  /** The chain's latest block when its landed entries were last checked. */
  readonly #checkedAt = new Map<number, string>()

  readonly entries: ReadonlySignal<ActivityEntry[]> = computed(() => this.#book.entries.value)

  /** Those on a network that the wallet no longer has are left alone. */
  readonly pending: ReadonlySignal<ActivityEntry[]> = computed(() =>
    this.entries.value.filter(
      ({ outcome, chainId }) => outcome.state === 'pending' && this.#options.networks.find(chainId),
    ),
  )

  constructor(options: OutboxOptions) {
    this.#options = options
    this.#book = new EntryBook(options.activity)
    this.#courier = new Courier({ networks: options.networks, book: this.#book, outbox: this })
    this.pending.subscribe((entries) => {
      for (const { id } of entries) void this.#courier.follow(id)
    })
  }

  find(id: string): ActivityEntry | undefined {
    return this.#book.find(id)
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
    await this.#book
      .update((entries) => admit(entries, label, parcel))
      .catch((error) => {
        // The cancel of a recovery does no harm twice, and cannot wait for room in storage.
        if (
          error instanceof ClashError ||
          effectsOf(operation.sender, operation.callData)[0]?.type !== 'cancelRecovery'
        )
          throw error
        this.#book.keepUnsaved(admit(this.entries.value, label, parcel).find(({ id }) => id === label.id))
      })
    try {
      await (carry ? carry() : this.#courier.offer(label.id, domain, { operation, sharing, sentAt: Date.now() }))
    } catch (error) {
      // Only the reply may have been lost, and a bundler that reports a fault of its own may have passed it on.
      const isInDoubt = carry ? error instanceof TransportError : classifyOperationError(error) === 'other'
      if (isInDoubt) return this.#courier.noteHoldUp(label.id, error)
      // The user may have sent it from another wallet, and then closed the question.
      if (carry && !isOpen((await this.check(label.id).catch(() => this.get(label.id))).outcome)) return
      await this.#book.change(label.id, (entry) =>
        refuse(entry, explainFailure(error), hashOperation(operation, domain)),
      )
      throw error
    }
  }

  /** Records an operation that is going to other signers, any of whom may send it. */
  share(label: Label, parcel: Parcel): Promise<void> {
    const reason = 'It was passed on for signatures. Whoever completes them can send it.'
    const hash = hashOperation(parcel.operation, parcel.domain)
    return this.#book.update((entries) =>
      admit(entries, label, { ...parcel, unsigned: true }).map((entry) =>
        entry.id === label.id ? refuse(entry, reason, hash) : entry,
      ),
    )
  }

  /** The user would rather wait for the aggregator than send the entry's shared attempt alone. */
  keepSharing(id: string, hash: Attempt['hash']): Promise<void> {
    return this.#book.change(id, (entry) => withSharing(entry, hash, (old) => ({ ...old, state: 'declined' })))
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

    await this.#book.change(id, (entry) => {
      // Another tab may know better by now, or have sent an attempt that this check took for a stranger's.
      const isStale =
        !isSameSlot(entry, before) ||
        blockOf(entry.outcome) !== blockOf(before.outcome) ||
        entry.attempts.length !== before.attempts.length
      return isStale ? entry : withOutcome(entry, outcome)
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
}

function blockOf(outcome: Outcome): string | undefined {
  return 'blockHash' in outcome ? outcome.blockHash : undefined
}
