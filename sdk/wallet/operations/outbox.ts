import { type Address, type Hex, RpcError } from '../../chain/index.ts'
import type { Key } from '../../keys/index.ts'
import {
  hashOperation,
  type OperationReceipt,
  sendOperation,
  signOperation,
  waitForOperation,
} from '../../userop/index.ts'
import type { Networks } from '../networks.ts'
import type { ActivityEntry, Outcome } from '../storage/activity.ts'
import type { StoredRecord } from '../storage/record.ts'
import { explainFailure, explainRevert } from './explain.ts'
import type { Quote } from './quote.ts'

type FinalOutcome = Exclude<Outcome, { state: 'pending' }>

const maxEntries = 200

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

  /** Resolves once the account has no operation on its way. */
  async whenIdle(account: Address, chainId: number): Promise<void> {
    await this.#latest.get(`${chainId} ${account}`)?.catch(() => {})
  }

  /** Resolves with the final outcome, or `unconfirmed` if none can be had. */
  send(quote: Quote, key: Key, about: Pick<ActivityEntry, 'site' | 'effects'>): Promise<FinalOutcome> {
    const sending = this.#send(quote, key, about)
    this.#latest.set(`${quote.route.chainId} ${quote.operation.sender}`, sending)
    return sending
  }

  /** Finds out about the operations that an earlier engine left open. */
  async resume(): Promise<void> {
    const open = this.#activity.current.value.filter(({ outcome }) =>
      ['pending', 'unconfirmed'].includes(outcome.state),
    )
    await Promise.all(
      open.map(({ hash, chainId, outcome }) =>
        this.#follow(hash, async () => {
          const timeoutMs = outcome.state === 'pending' ? undefined : 0
          return outcomeOf(await waitForOperation(await this.#networks.route(chainId), hash, { timeoutMs }))
        }),
      ),
    )
  }

  async #send(
    { route, operation }: Quote,
    key: Key,
    about: Pick<ActivityEntry, 'site' | 'effects'>,
  ): Promise<FinalOutcome> {
    const signed = await signOperation(route, operation, key)
    const hash = hashOperation(signed, route)
    const entry: ActivityEntry = {
      ...about,
      hash,
      account: operation.sender,
      chainId: route.chainId,
      sentAt: Date.now(),
      outcome: { state: 'pending' },
    }
    // Before sending, so that nothing can land that the wallet has no record of.
    await this.#activity.update((entries) =>
      [entry, ...entries.filter((old) => old.hash !== hash)].slice(0, maxEntries),
    )

    return this.#follow(hash, async () => {
      try {
        await sendOperation(route, signed)
      } catch (error) {
        if (error instanceof RpcError) return { state: 'refused', reason: explainFailure(error) }
        throw error
      }
      return outcomeOf(await waitForOperation(route, hash))
    })
  }

  async #follow(hash: Hex, findOutcome: () => Promise<FinalOutcome>): Promise<FinalOutcome> {
    const outcome = await findOutcome().catch(
      (error): FinalOutcome => ({ state: 'unconfirmed', reason: (error as Error).message }),
    )
    await this.#activity.update((entries) =>
      entries.map((entry) => (entry.hash === hash ? { ...entry, outcome } : entry)),
    )
    return outcome
  }
}

function outcomeOf({ success, revertData, actualGasCost: fee, transactionHash }: OperationReceipt): FinalOutcome {
  return success
    ? { state: 'confirmed', fee, transactionHash }
    : { state: 'failed', fee, transactionHash, reason: `The operation failed: ${explainRevert(revertData)}.` }
}
