// What can happen to an account, and how each thing is read from a log and said to a person.
import { accountContract } from '../../sdk/account/index.ts'
import type { Address, Hex, Log } from '../../sdk/chain/index.ts'

/** `readyAt` is in Unix seconds. */
export type Recovery = { starter: Address; newOwner: Address; readyAt: number }

export type Change =
  | ({ type: 'recovery.started'; alreadyRunning: boolean } & Recovery)
  | ({ type: 'recovery.replaced'; replaced: Recovery } & Recovery)
  | { type: 'recovery.withdrawn' | 'recovery.cancelled'; starter: Address }
  | { type: 'recovery.finished'; starter: Address; newOwner: Address }
  | { type: 'owner.changed'; previousOwner: Address; newOwner: Address }
  | { type: 'recoverer.set'; key: Address; delaySeconds: number; feeAllowance: string }
  | { type: 'recoverer.removed'; key: Address }

const types = {
  RecoveryStarted: 'recovery.started',
  RecoveryWithdrawn: 'recovery.withdrawn',
  RecoveryCancelled: 'recovery.cancelled',
  RecoveryFinished: 'recovery.finished',
  OwnerChanged: 'owner.changed',
  RecovererSet: 'recoverer.set',
  RecovererRemoved: 'recoverer.removed',
} as const
const eventNames = Object.keys(types) as (keyof typeof types)[]

export const changeTopics: Hex[] = eventNames.map((name) => accountContract.eventTopic(name))

/** @param running The recovery that ran just before: the contract logs a start and a replacement alike. */
export function decodeChange(log: Log, running: Recovery | undefined): Change | undefined {
  const started = accountContract.decodeEvent('RecoveryStarted', log)
  if (started) {
    return running && !isSameRecovery(running, started)
      ? { type: 'recovery.replaced', ...started, replaced: running }
      : { type: 'recovery.started', ...started, alreadyRunning: false }
  }
  const terms = accountContract.decodeEvent('RecovererSet', log)
  if (terms) return { type: 'recoverer.set', ...terms, feeAllowance: `${terms.feeAllowance}` }

  const name = eventNames[changeTopics.indexOf(log.topics[0] as Hex)]
  const fields = name && accountContract.decodeEvent(name, log)
  return name && fields && ({ type: types[name], ...fields } as Change)
}

export function isSameRecovery(a: Recovery, b: Recovery): boolean {
  return a.starter === b.starter && a.newOwner === b.newOwner && a.readyAt === b.readyAt
}

/** One sentence. Addresses are whole, since a thief can make one that looks alike when shortened. */
export function describeChange(change: Change, account: Address, chainId: number): string {
  const subject = `account ${account} on chain ${chainId}`
  const outlook = ({ newOwner, readyAt }: Recovery): string =>
    `unless the owner cancels it, ${newOwner} can become the owner from ${new Date(readyAt * 1000).toUTCString()}`
  switch (change.type) {
    case 'recovery.started':
      return change.alreadyRunning
        ? `A recovery of ${subject}, started by ${change.starter}, is already running; ${outlook(change)}.`
        : `A recovery of ${subject} was started by ${change.starter}; ${outlook(change)}.`
    case 'recovery.replaced':
      return `The recovery of ${subject} was replaced by one from ${change.starter}; ${outlook(change)}.`
    case 'recovery.withdrawn':
      return `The recovery of ${subject} was withdrawn by its starter, ${change.starter}.`
    case 'recovery.cancelled':
      return `The owner of ${subject} cancelled the recovery that ${change.starter} started.`
    case 'recovery.finished':
      return `The recovery of ${subject} that ${change.starter} started has finished in favour of ${change.newOwner}.`
    case 'owner.changed':
      return `The owner of ${subject} changed from ${change.previousOwner} to ${change.newOwner}.`
    case 'recoverer.set':
      return `The key ${change.key} can now recover ${subject} ${describeDelay(change.delaySeconds)}.`
    case 'recoverer.removed':
      return `The key ${change.key} is no longer a recoverer of ${subject}.`
  }
}

function describeDelay(seconds: number): string {
  if (seconds === 0) return 'with no delay'
  const units = Object.entries({ day: 86_400, hour: 3_600, minute: 60 })
  const [unit, size] = units.find(([, size]) => seconds % size === 0) ?? ['second', 1]
  return `after a delay of ${seconds / size} ${unit}${seconds === size ? '' : 's'}`
}
