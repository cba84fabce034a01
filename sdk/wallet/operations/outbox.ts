import { type Address, type Hex, RpcError } from '../../chain/index.ts'
import { randomUuid } from '../../protocol/index.ts'
import type { Site } from '../../provider/index.ts'
import {
  type Domain,
  findReceipt,
  hashOperation,
  type Operation,
  type OperationReceipt,
  sendOperation,
  waitForOperation,
} from '../../userop/index.ts'
import type { Networks } from '../networks.ts'
import type { ActivityEntry, Outcome } from '../storage/activity.ts'
import type { StoredRecord } from '../storage/record.ts'
import { effectsOf } from './effects.ts'
import { explainRevert } from './explain.ts'

export type FinalOutcome = Exclude<Outcome, { state: 'pending' }>

interface Delivery {
  site?: Site
  /** Takes the operation to the chain in place of the bundler. */
  carry?(): Promise<unknown>
}

const maxEntries = 200
/** How long to look for an operation that may never have been sent. */
const doubtMs = 15_000

/** Sends signed operations, and records what becomes of them. */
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

  /** @throws {RpcError} If the bundler or the node refuses the operation, which then leaves no entry. */
  send(domain: Domain, operation: Operation, delivery: Delivery): Promise<FinalOutcome> {
    const sending = this.#send(domain, operation, delivery)
    this.#latest.set(`${domain.chainId} ${operation.sender}`, sending)
    return sending
  }

  /** The outcome of an operation that someone else may have sent to the bundler. */
  async outcomeOf({ chainId }: Domain, hash: Hex): Promise<FinalOutcome | undefined> {
    const receipt = await this.#receiptOf({ chainId, hash }).catch(() => null)
    return receipt ? toOutcome(receipt) : undefined
  }

  /** Finds out about the operations that an earlier engine left open. */
  async resume(): Promise<void> {
    const open = this.#activity.current.value.filter(isOpen)
    await Promise.all(open.map((entry) => this.#follow(entry, entry.outcome.state === 'pending' ? undefined : 0)))
  }

  async #send(domain: Domain, operation: Operation, { site, carry }: Delivery): Promise<FinalOutcome> {
    const { chainId, version } = domain
    const entry: ActivityEntry = {
      id: randomUuid(),
      hash: hashOperation(operation, domain),
      account: operation.sender,
      chainId,
      site,
      effects: effectsOf(operation.sender, operation.callData),
      plain: carry && { version, fromBlock: await this.#networks.node(chainId).blockNumber() },
      sentAt: Date.now(),
      outcome: { state: 'pending' },
    }
    // Before sending, so that nothing can land that the wallet has no record of.
    await this.#activity.update((entries) => [entry, ...entries].slice(0, maxEntries))

    try {
      await (carry ? carry() : sendOperation({ ...(await this.#networks.route(chainId)), version }, operation))
    } catch (error) {
      // Only the reply may have been lost.
      if (!(error instanceof RpcError)) return this.#follow(entry, doubtMs)
      await this.#activity.update((entries) => entries.filter(({ id }) => id !== entry.id))
      throw error
    }
    return this.#follow(entry)
  }

  async #follow(entry: ActivityEntry, timeoutMs?: number): Promise<FinalOutcome> {
    const bundler = { getReceipt: () => this.#receiptOf(entry) }
    const outcome = await waitForOperation({ bundler }, entry.hash, { timeoutMs }).then(
      toOutcome,
      ({ message }: Error): FinalOutcome => ({ state: 'unconfirmed', reason: message }),
    )
    // Another tab may know better by now. And with storage full, the caller must still learn the outcome.
    await this.#activity
      .update((entries) =>
        entries.map((other) => (other.id === entry.id && isOpen(other) ? { ...other, outcome } : other)),
      )
      .catch(() => {})
    return outcome
  }

  async #receiptOf({
    chainId,
    hash,
    plain,
  }: Pick<ActivityEntry, 'chainId' | 'hash' | 'plain'>): Promise<OperationReceipt | null> {
    if (plain) return findReceipt({ node: this.#networks.node(chainId), version: plain.version }, hash, plain.fromBlock)
    return (await this.#networks.route(chainId)).bundler.getReceipt(hash)
  }
}

function toOutcome({ success, revertData, actualGasCost: fee, transactionHash }: OperationReceipt): FinalOutcome {
  return success
    ? { state: 'confirmed', fee, transactionHash }
    : { state: 'failed', fee, transactionHash, reason: `The operation failed: ${explainRevert(revertData)}.` }
}

function isOpen({ outcome }: ActivityEntry): boolean {
  return outcome.state === 'pending' || outcome.state === 'unconfirmed'
}
