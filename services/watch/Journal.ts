import { createHash } from 'node:crypto'
import type { Block, Log } from '../../sdk/chain/index.ts'
import { type Mark, markOf } from '../follow/trail.ts'
import { type Change, decodeChange, describeChange, isSameRecovery, type Recovery } from './changes.ts'
import type { Entry, Message, WatchedAccount } from './state.ts'

/** One account's events, and the messages that a change to them calls for. It works on a copy. */
export class Journal {
  readonly account: WatchedAccount
  readonly #chainId: number

  constructor(account: WatchedAccount, chainId: number) {
    this.account = structuredClone(account)
    this.#chainId = chainId
  }

  /** Forgets the events from a block on, and gives those of them that were told. */
  undoFrom(number: bigint): Entry[] {
    const isUndone = ({ block, status }: Entry): boolean => block.number >= number && status !== 'retracted'
    this.account.entries = this.account.entries.filter((entry) => !isUndone(entry) || entry.status === 'told')
    this.account.checked = false
    const undone = this.account.entries.filter(isUndone)
    for (const entry of undone) entry.status = 'retracted'
    return undone
  }

  isNew(log: Log): boolean {
    return log.blockNumber > this.account.since.number && !this.#has(this.#keyOf(log.blockHash, log.logIndex))
  }

  /** Gives the message to send, if any. */
  addLog(log: Log, block: Block, status: 'history' | 'told'): Message | undefined {
    const position = { block: markOf(block), logIndex: Number(log.logIndex) }
    const before = this.#standing().findLast((entry) => entry.recovery !== undefined && byPosition(entry, position) < 0)
    const change = decodeChange(log, before?.recovery ?? undefined)
    if (!change) return undefined
    const message = this.#add({ key: this.#keyOf(block.hash, log.logIndex), ...position, status }, change, {
      blockNumber: Number(block.number),
      blockHash: block.hash,
      timestamp: Number(block.timestamp),
      transactionHash: log.transactionHash,
      logIndex: position.logIndex,
    })
    return status === 'told' ? message : undefined
  }

  /** Gives a message for the recovery that the account's state shows, unless it was told. */
  checkRunning(recovery: Recovery | undefined): Message | undefined {
    this.account.checked = true
    if (!recovery) return undefined
    const start = this.#standing().findLast((entry) => entry.recovery && isSameRecovery(entry.recovery, recovery))
    if (start?.status === 'told') return undefined

    this.account.entries = this.account.entries.filter((entry) => entry !== start)
    // With no log since that block, it was running there, and only a reorg of that block can undo it.
    const { since } = this.account
    const place = start ?? { key: this.#keyOf(since.hash, `running ${recovery.readyAt}`), block: since, logIndex: -1 }
    return this.#add({ ...place, status: 'told' }, { type: 'recovery.started', ...recovery, alreadyRunning: true })
  }

  #add(place: Omit<Entry, 'message' | 'recovery'>, change: Change, source?: object): Message {
    const { address, entries } = this.account
    // A block can return after it was undone, and a receiver would drop the first id as a repeat.
    const returns = entries.filter(({ key }) => key === place.key).length
    const message = {
      id: returns === 0 ? place.key : `${place.key}-${returns}`,
      text: describeChange(change, address, this.#chainId),
      chainId: this.#chainId,
      account: address,
      ...change,
      ...source,
    }
    entries.push({ ...place, recovery: recoveryAfter(change), message })
    entries.sort(byPosition)
    return message
  }

  #standing(): Entry[] {
    return this.account.entries.filter(({ status }) => status !== 'retracted')
  }

  #has(key: string): boolean {
    return this.#standing().some((entry) => entry.key === key)
  }

  #keyOf(blockHash: string, detail: bigint | string): string {
    const facts = `${this.#chainId} ${this.account.address} ${blockHash} ${detail}`
    return createHash('sha256').update(facts).digest('hex').slice(0, 32)
  }
}

/** The blocks whose undoing would change what is known of an account. */
export function marksOf({ since, entries }: WatchedAccount): Mark[] {
  return [since, ...entries.filter(({ status }) => status !== 'retracted').map(({ block }) => block)]
}

/** Takes back the newest first, as one would undo them. */
export function retract(entries: Entry[]): Message[] {
  return entries
    .toSorted((a, b) => byPosition(b, a))
    .map(({ message }) => ({
      id: `${message.id}-retraction`,
      type: 'retraction',
      text: `A reorganisation of the chain undid this earlier message: ${message.text}`,
      chainId: message.chainId,
      account: message.account,
      retracts: message,
    }))
}

type Position = Pick<Entry, 'block' | 'logIndex'>

function byPosition(a: Position, b: Position): number {
  return Number(a.block.number - b.block.number) || a.logIndex - b.logIndex
}

function recoveryAfter(change: Change): Entry['recovery'] {
  if ('readyAt' in change) return { starter: change.starter, newOwner: change.newOwner, readyAt: change.readyAt }
  return 'starter' in change ? null : undefined
}
