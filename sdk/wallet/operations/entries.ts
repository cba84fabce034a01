// The rules of the activity record. Each runs inside one transaction, so they hold across tabs.
import { type Call, encodeCalls } from '../../account/index.ts'
import type { Address, Hex } from '../../chain/index.ts'
import type { Site } from '../../provider/index.ts'
import { type Domain, hashOperation, type Operation } from '../../userop/index.ts'
import type { FeePayment } from '../paying/ways.ts'
import { isSameSite } from '../permissions.ts'
import type { ActivityEntry, Attempt, Outcome, Sharing, SiteSponsor } from '../storage/activity.ts'
import { callsOf, effectsOf } from './effects.ts'

/** An entry's id, and what it keeps of the request. */
export interface Label {
  id: string
  site?: Site
  token?: string
  batchId?: string
  pinned?: boolean
  sweeps?: boolean
  sponsor?: SiteSponsor
}

/** Of all the operations in one slot, at most one lands. */
export type Slot = Pick<ActivityEntry, 'account' | 'chainId' | 'version' | 'nonce'>

/** An entry as screens show it. */
export interface ActivityLine extends Omit<ActivityEntry, 'attempts' | 'token' | 'batchId' | 'sponsor'> {
  sentAt: number
  plain: boolean
  cancelling: boolean
  /** Absent where the account pays in the coin. */
  payment?: FeePayment
  /** For one that was approved for a shared bundle. Its state is `alone` also once another attempt has taken over. */
  sharing?: Sharing
}

/** Another tab, or someone else, was quicker. The operation was not stored, and so it never leaves the wallet. */
export class ClashError extends Error {
  override readonly name = 'ClashError'
}

const cancelCallData = encodeCalls([])
export const dayMs = 86_400_000
const maxOldEntries = 200
/** A reorg can put an operation in an earlier block than the one that it was prepared on. */
const reorgMargin = 64n

export function isSameSlot(a: Slot, b: Slot): boolean {
  return a.account === b.account && a.chainId === b.chainId && a.version === b.version && a.nonce === b.nonce
}

/** Whether both have the same nonce key of one account, so that they land in the order of their nonces. */
export function isSameLane(a: Slot, b: Slot): boolean {
  return isSameSlot({ ...a, nonce: a.nonce >> 64n }, { ...b, nonce: b.nonce >> 64n })
}

/** Adds a signed operation, as a new entry or as a further attempt of one. @throws {ClashError} */
export function admit(
  entries: readonly ActivityEntry[],
  label: Label,
  parcel: Pick<Attempt, 'operation' | 'paying' | 'sharing' | 'unsigned'> & { domain: Domain; blockNumber: bigint },
): ActivityEntry[] {
  const { domain, operation, paying, sharing, unsigned, blockNumber } = parcel
  const slot: Slot = { account: operation.sender, ...domain, nonce: operation.nonce }
  const attempt: Attempt = {
    hash: hashOperation(operation, domain),
    operation,
    ...(paying && { paying }),
    ...(sharing && { sharing }),
    ...(unsigned && { unsigned }),
    sentAt: Date.now(),
    refused: false,
  }
  const earlier = entries.find(({ id }) => id === label.id)
  const others = entries.filter((other) => other !== earlier)
  const holdsSlot = ({ outcome }: ActivityEntry): boolean =>
    outcome.state === 'pending' || ('hash' in outcome && outcome.blockNumber > blockNumber)
  if (others.some((other) => isSameSlot(other, slot) && holdsSlot(other))) {
    throw new ClashError('Another operation of this account was sent first.')
  }
  const isRepeat = (other: ActivityEntry): boolean =>
    isSameRequest(other, label) ||
    (other.outcome.state !== 'refused' && other.attempts.some(({ hash }) => hash === attempt.hash))
  if (others.some(isRepeat)) throw new ClashError('This request was sent already.')

  const outcome: Outcome = { state: 'pending' }
  if (earlier && earlier.outcome.state !== 'replaced') {
    if (!isOpen(earlier.outcome) || !isSameSlot(earlier, slot)) throw new ClashError('This request was sent already.')
    const continued: ActivityEntry = { ...earlier, attempts: [...earlier.attempts, attempt], outcome }
    return entries.map((other) => (other === earlier ? continued : other))
  }

  const entry: ActivityEntry = {
    ...label,
    ...slot,
    fromBlock: blockNumber > reorgMargin ? blockNumber - reorgMargin : 0n,
    effects: effectsOf(operation.sender, askedCallData(attempt)),
    attempts: [attempt],
    transactions: [],
    outcome,
  }
  // EIP-5792 promises a status for a day.
  const isKept = (other: ActivityEntry, place: number): boolean =>
    other.pinned ||
    place < maxOldEntries ||
    other.outcome.state === 'pending' ||
    Date.now() - lastSentAt(other) < 2 * dayMs
  return [entry, ...others].filter(isKept)
}

/** Marks one attempt as refused, or all. The entry stays pending while it has another to offer. */
export function refuse(entry: ActivityEntry, reason: string, only?: Attempt['hash']): ActivityEntry {
  if (entry.outcome.state !== 'pending') return entry
  const marked = withAttempts(entry, (attempt) =>
    only && attempt.hash !== only ? attempt : { ...attempt, refused: true },
  )
  return liveAttempt(marked) ? marked : { ...marked, outcome: { state: 'refused', reason } }
}

/** Notes what the chain says. After a reorg the attempt that had landed is the one to send, whatever a bundler said of it. */
export function withOutcome(entry: ActivityEntry, outcome: Outcome): ActivityEntry {
  if (!('hash' in outcome)) return { ...entry, outcome }
  return {
    ...withAttempts(entry, (attempt) => ({ ...attempt, refused: attempt.hash !== outcome.hash })),
    outcome,
    transactions: [...new Set([...entry.transactions, outcome.transactionHash])],
  }
}

/** The attempt that the wallet is trying to land. */
export function liveAttempt({ attempts }: ActivityEntry): Attempt | undefined {
  return attempts.findLast(({ refused }) => !refused)
}

/** Whether it was priced for a shared bundle, and no bundler has taken it since. */
export function isWithAggregator({ sharing }: Attempt): boolean {
  return sharing !== undefined && sharing.state !== 'alone'
}

/** Notes how a shared attempt is faring. */
export function withSharing(entry: ActivityEntry, hash: Hex, change: (old: Sharing) => Sharing): ActivityEntry {
  return withAttempts(entry, (attempt) =>
    attempt.hash === hash && attempt.sharing ? { ...attempt, sharing: change(attempt.sharing) } : attempt,
  )
}

function withAttempts(entry: ActivityEntry, change: (attempt: Attempt) => Attempt): ActivityEntry {
  const [first, ...later] = entry.attempts
  return { ...entry, attempts: [change(first), ...later.map(change)] }
}

/** Whether one of its attempts could still land. */
export function isOpen({ state }: Outcome): boolean {
  return state === 'pending' || state === 'refused'
}

export function isCancel({ attempts: [first] }: ActivityEntry, attempt: Attempt): boolean {
  return askedCallData(attempt) === cancelCallData && askedCallData(first) !== cancelCallData
}

/** An operation's call data without the wallet's approval of its fee. */
export function askedCallData({ operation, paying }: Pick<Attempt, 'operation' | 'paying'>): Hex {
  const { sender, callData } = operation
  if (!paying?.feeCalls) return callData
  const calls = callsOf(sender, callData)
  const end = feeCallsEnd(sender, calls)
  return encodeCalls([...calls.slice(0, end - paying.feeCalls), ...calls.slice(end)])
}

/** The call data of `calls` with a fee's approvals, which `askedCallData` takes out again. */
export function withFeeCalls(account: Address, calls: readonly Call[], approvals: readonly Call[]): Hex {
  const end = feeCallsEnd(account, calls)
  return encodeCalls([...calls.slice(0, end), ...approvals, ...calls.slice(end)])
}

/** They go last, so that no call undoes them. But after a hand-over the account makes no more calls. */
function feeCallsEnd(account: Address, calls: readonly Call[]): number {
  return calls.length - (effectsOf(account, encodeCalls(calls.slice(-1)))[0]?.type === 'handOver' ? 1 : 0)
}

export function isPlain({ maxFeePerGas }: Operation): boolean {
  return maxFeePerGas === 0n
}

export function lastSentAt({ attempts }: ActivityEntry): number {
  return Math.max(...attempts.map(({ sentAt }) => sentAt))
}

export function toLine(entry: ActivityEntry): ActivityLine {
  const { attempts, token: _, batchId: __, sponsor: ___, ...shown } = entry
  const { outcome } = entry
  const landed = attempts.find(({ hash }) => 'hash' in outcome && hash === outcome.hash)
  const attempt = landed ?? liveAttempt(entry) ?? attempts[0]
  return {
    ...shown,
    ...(entry.sweeps && !isCancel(entry, attempt) && { effects: effectsOf(entry.account, askedCallData(attempt)) }),
    sentAt: attempts[0].sentAt,
    plain: isPlain(attempt.operation),
    cancelling: isCancel(entry, attempt),
    payment: paymentOf(attempt, outcome),
    sharing: isCancel(entry, attempt)
      ? undefined
      : (attempt.sharing ?? (attempts[0].sharing && { ...attempts[0].sharing, state: 'alone' })),
  }
}

function paymentOf({ operation: { paymaster }, paying }: Attempt, outcome: Outcome): FeePayment | undefined {
  if (!paymaster) return undefined
  if (!paying?.most || !('token' in paying.way)) return { way: 'sponsored', paymaster, host: paying?.host }
  const charged = 'hash' in outcome ? outcome.charged : undefined
  return { way: paying.way.type, paymaster, most: paying.most, charged }
}

/** The user's own requests have no site, and no site's token can pass for one of theirs. */
export function isSameRequest(entry: ActivityEntry, { site, token, batchId }: Omit<Label, 'id'>): boolean {
  if (site ? !isSameSite(entry.site, site) : entry.site) return false
  return (token !== undefined && entry.token === token) || (batchId !== undefined && entry.batchId === batchId)
}
