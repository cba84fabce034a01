import { type Address, RpcError } from '../../chain/index.ts'
import type { Key } from '../../keys/index.ts'
import { randomUuid } from '../../protocol/index.ts'
import { hashOperation, type Route, sendOperation, signOperation, waitForOperation } from '../../userop/index.ts'
import type { Networks } from '../networks.ts'
import type { ActivityEntry, Outcome } from '../storage/activity.ts'
import type { StoredRecord } from '../storage/record.ts'
import { explainRevert } from './explain.ts'
import type { Quote } from './quote.ts'

export type FinalOutcome = Exclude<Outcome, { state: 'pending' }>
type About = Pick<ActivityEntry, 'site' | 'effects'>

const maxEntries = 200
/** How long to look for an operation that the bundler may never have got. */
const doubtMs = 15_000

/** Signs and sends approved operations, and records what becomes of them. */
export class Outbox {
  readonly #activity: StoredRecord<ActivityEntry[]>
  readonly #networks: Networks
  /** The latest operation of each account on each chain. */
  readonly #latest = new Map<string, Promise<unknown>>()

  constructor({ activity, networks }: { activity: StoredRecord<ActivityEntry[]>; networks: Networks }) {
    this.#activity = activity
    this.#networks = networks
  }

  /** Resolves once this engine has no operation of the account on its way. */
  async whenIdle(account: Address, chainId: number): Promise<void> {
    await this.#latest.get(`${chainId} ${account}`)?.catch(() => {})
  }

  /** @throws {RpcError} If the bundler refuses the operation, which then leaves no entry. */
  send(quote: Quote, key: Key, about: About): Promise<FinalOutcome> {
    const sending = this.#send(quote, key, about)
    this.#latest.set(`${quote.route.chainId} ${quote.operation.sender}`, sending)
    return sending
  }

  /** Finds out about the operations that an earlier engine left open. */
  async resume(): Promise<void> {
    await Promise.allSettled(
      this.#activity.current.value.filter(isOpen).map(async (entry) => {
        const route = await this.#networks.route(entry.chainId)
        await this.#follow(route, entry, entry.outcome.state === 'pending' ? undefined : 0)
      }),
    )
  }

  async #send({ route, operation }: Quote, key: Key, about: About): Promise<FinalOutcome> {
    const signed = await signOperation(route, operation, key)
    const entry: ActivityEntry = {
      ...about,
      id: randomUuid(),
      hash: hashOperation(signed, route),
      account: operation.sender,
      chainId: route.chainId,
      sentAt: Date.now(),
      outcome: { state: 'pending' },
    }
    // Before sending, so that nothing can land that the wallet has no record of.
    await this.#activity.update((entries) => [entry, ...entries].slice(0, maxEntries))

    try {
      await sendOperation(route, signed)
    } catch (error) {
      // Only the reply may have been lost.
      if (!(error instanceof RpcError)) return this.#follow(route, entry, doubtMs)
      await this.#activity.update((entries) => entries.filter(({ id }) => id !== entry.id))
      throw error
    }
    return this.#follow(route, entry)
  }

  async #follow(route: Route, { id, hash }: ActivityEntry, timeoutMs?: number): Promise<FinalOutcome> {
    const outcome = await waitForOperation(route, hash, { timeoutMs }).then(
      ({ success, revertData, actualGasCost: fee, transactionHash }): FinalOutcome =>
        success
          ? { state: 'confirmed', fee, transactionHash }
          : { state: 'failed', fee, transactionHash, reason: `The operation failed: ${explainRevert(revertData)}.` },
      ({ message }: Error): FinalOutcome => ({ state: 'unconfirmed', reason: message }),
    )
    // Another tab may know better by now. And with storage full, the caller must still learn the outcome.
    await this.#activity
      .update((entries) => entries.map((entry) => (entry.id === id && isOpen(entry) ? { ...entry, outcome } : entry)))
      .catch(() => {})
    return outcome
  }
}

function isOpen({ outcome }: ActivityEntry): boolean {
  return outcome.state === 'pending' || outcome.state === 'unconfirmed'
}
