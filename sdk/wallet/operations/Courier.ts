import { sleep } from '../../chain/sleep.ts'
import { isNonceUsed } from '../../userop/inclusion.ts'
import {
  classifyOperationError,
  type Domain,
  getNonce,
  hashOperation,
  type OperationErrorKind,
  sendOperation,
} from '../../userop/index.ts'
import type { Networks } from '../networks.ts'
import { offerShared } from '../sharing/offerShared.ts'
import type { ActivityEntry, Attempt, Outcome, Sharing } from '../storage/activity.ts'
import type { EntryBook } from './EntryBook.ts'
import { dayMs, isPlain, liveAttempt, refuse, withSharing } from './entries.ts'
import { explainFailure } from './explain.ts'
import type { Outbox } from './outbox.ts'

interface Parts {
  networks: Networks
  book: EntryBook
  outbox: Pick<Outbox, 'pending' | 'check' | 'checkLandedFrom'>
}

/** A local chain answers in under 100 ms, a public one in seconds. */
const pollMs = { first: 40, longest: 2000 }
const resendMs = { first: 3000, longest: 60_000 }
/** The refusals that sending again does not cure. */
const verdicts: OperationErrorKind[] = ['alreadyDeployed', 'invalid', 'reverts', 'tooLarge']
const tooOld =
  'The wallet has not seen it land in a day, and no longer sends it. Whoever saw it can, until its nonce is used.'

/** Offers a stored operation to the bundler or the aggregator, again and again until it is no longer pending. */
export class Courier {
  readonly #parts: Parts
  readonly #followed = new Set<string>()
  /** Entries that this engine is handing over at this moment. */
  readonly #offering = new Set<string>()

  constructor(parts: Parts) {
    this.#parts = parts
  }

  /** An attempt's first offer, whose answer the caller deals with. */
  async offer(id: string, domain: Domain, attempt: Pick<Attempt, 'operation' | 'sharing' | 'sentAt'>): Promise<void> {
    this.#offering.add(id)
    await this.#handOver(id, domain, attempt).finally(() => this.#offering.delete(id))
  }

  /** Ends when the entry is no longer pending, and at once if it is followed already. Never rejects. */
  async follow(id: string): Promise<void> {
    if (this.#followed.has(id)) return
    this.#followed.add(id)
    const { outbox } = this.#parts
    let followed: Attempt['hash'] | undefined
    let [pause, resendPause, resendAt] = [pollMs.first, 0, 0]
    for (;;) {
      await sleep(pause)
      const entry = outbox.pending.value.find((other) => other.id === id)
      const attempt = entry && liveAttempt(entry)
      if (!entry || !attempt) break
      if (this.#offering.has(id)) continue
      if (attempt.hash !== followed) {
        followed = attempt.hash
        ;[pause, resendPause, resendAt] = [pollMs.first, resendMs.first, attempt.sentAt + resendMs.first]
      }
      pause = Math.min(pause * 1.4, pollMs.longest)
      try {
        if ((await outbox.check(id)).outcome.state !== 'pending' || Date.now() < resendAt) continue
        if (Date.now() - attempt.sentAt > dayMs) {
          await this.#giveUp(id, attempt, tooOld)
          continue
        }
        await this.#requireTurn(entry)
        resendPause = Math.min(resendPause * 1.5, resendMs.longest)
        resendAt = Date.now() + resendPause
        // The reorg that undid it may have undone what paid for it too, and that needs some blocks to come back.
        const isPatient = entry.transactions.length > 0 && resendPause < resendMs.longest
        await this.#resend(entry, attempt, { isPatient })
      } catch (error) {
        await this.noteHoldUp(id, error)
      }
    }
    this.#followed.delete(id)
  }

  /** Tells the user why a pending entry has not landed yet. */
  async noteHoldUp(id: string, error: unknown): Promise<void> {
    const { book } = this.#parts
    const outcome: Outcome = { state: 'pending', reason: explainFailure(error) }
    const isNews = (old?: Outcome): boolean => old?.state === 'pending' && old.reason !== outcome.reason
    if (!isNews(book.find(id)?.outcome)) return
    await book.change(id, (entry) => (isNews(entry.outcome) ? { ...entry, outcome } : entry))
  }

  /** After a reorg the earlier operations must be back first. Until then a refusal would say nothing of this one. */
  async #requireTurn(entry: ActivityEntry): Promise<void> {
    const { networks, outbox } = this.#parts
    const { chainId, version, account, nonce } = entry
    const next = await getNonce(networks.node(chainId), version, account, nonce >> 64n)
    if (next >= nonce) return
    await outbox.checkLandedFrom({ ...entry, nonce: next })
    throw new Error('It waits for an earlier operation of the account.')
  }

  /** The very same signed operation, which a restarted bundler has forgotten and any other already knows. */
  async #resend(entry: ActivityEntry, attempt: Attempt, { isPatient }: { isPatient: boolean }): Promise<void> {
    const { hash, operation, paying } = attempt
    if (isPlain(operation)) return
    if (attempt.unsigned)
      throw new Error('The chain dropped its block. Speed it up, or ask whoever sent it to send it again.')
    const node = this.#parts.networks.node(entry.chainId)
    // A bundler may go on holding an operation that can no longer land.
    if (paying?.validUntil && (await node.getBlock()).timestamp > paying.validUntil) {
      if (await isNonceUsed({ node, version: entry.version }, operation)) return
      return this.#giveUp(entry.id, attempt, "The paymaster's offer expired before it landed. Nothing was paid.", hash)
    }
    try {
      await this.#handOver(entry.id, entry, attempt)
    } catch (error) {
      if (isPatient || !verdicts.includes(classifyOperationError(error))) throw error
      // One that has just landed fails validation too, and the bundler's node may be ahead of ours.
      await sleep(resendMs.first)
      if (await isNonceUsed({ node, version: entry.version }, operation)) {
        throw new Error('Its nonce is used, but the node does not say by which operation.')
      }
      await this.#requireTurn(entry)
      await this.#giveUp(entry.id, attempt, explainFailure(error), hash)
    }
  }

  /** On every attempt, or `only` on one. Nothing happens if `live` is no longer the one being sent. */
  #giveUp(id: string, live: Attempt, reason: string, only?: Attempt['hash']): Promise<void> {
    const { book } = this.#parts
    return book.change(id, (now) => (liveAttempt(now)?.hash === live.hash ? refuse(now, reason, only) : now))
  }

  async #handOver(
    id: string,
    domain: Domain,
    attempt: Pick<Attempt, 'operation' | 'sharing' | 'sentAt'>,
  ): Promise<void> {
    const { networks, book } = this.#parts
    const { chainId, version } = domain
    const { operation, sharing } = attempt
    if (!sharing) {
      await sendOperation({ ...(await networks.route(chainId)), version }, operation)
      return
    }
    const news = await offerShared(networks, domain, attempt, sharing)
    // Another tab may have got further meanwhile.
    const note = (old: Sharing): Sharing => (old.state === sharing.state ? { ...old, ...news } : old)
    if (news) await book.change(id, (entry) => withSharing(entry, hashOperation(operation, domain), note))
  }
}
