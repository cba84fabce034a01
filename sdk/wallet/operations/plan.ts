import {
  type AccountOrigin,
  type AccountStatus,
  accountAddress,
  type Call,
  ownerIntent,
  type RecoveryStep,
  recovererIntent,
} from '../../account/index.ts'
import { nonceKeyBaseOf } from '../../account/nonceKeyBase.ts'
import type { Hex } from '../../chain/index.ts'
import type { Intent } from '../../userop/index.ts'
import type { ActivityEntry } from '../storage/activity.ts'
import { callsOf, effectsOf } from './effects.ts'
import type { Slot } from './entries.ts'

/** The owner's calls, or a recoverer's step. With `sweeps`, the one call sends all of an asset that the fee leaves. */
export type Plan = { calls: readonly Call[]; nonceKey?: bigint; sweeps?: boolean } | { step: RecoveryStep }

export interface Order {
  origin: AccountOrigin
  chainId: number
  plan: Plan
  /** An entry whose attempts could still land. The operation takes their slot, so that only one of them all does. */
  continues?: ActivityEntry
}

/** Nonce keys for going ahead of a stuck operation. Public bundlers hold four operations of a sender. */
const spareLanes = [2n, 3n, 4n]

/** @throws With the reason, if the account as it stands would refuse the plan. */
export function intentOf({ origin, plan }: Order, status: AccountStatus, stubSignature: Hex): Intent {
  if ('step' in plan) return recovererIntent(status, plan.step, stubSignature)
  const intent = ownerIntent(origin, plan.calls, stubSignature)
  if (status.recovery && effectsOf(status.address, intent.callData)[0]?.type !== 'cancelRecovery') {
    throw new Error('A recovery is running, so the account is frozen.')
  }
  return intent
}

/** @param pending The operations to go ahead of, if the user will not wait for them. */
export function nonceKeyOf({ origin, chainId, plan, continues }: Order, pending: readonly Slot[] = []): bigint {
  if (continues) return continues.nonce >> 64n
  const base = 'step' in plan ? nonceKeyBaseOf(plan.step.key) : 0n
  const usual = 'step' in plan ? base : (plan.nonceKey ?? 0n)
  const account = accountAddress(origin)
  const isFree = (key: bigint): boolean =>
    !pending.some((other) => other.account === account && other.chainId === chainId && other.nonce >> 64n === key)
  return [usual, ...spareLanes.map((lane) => base + lane)].find(isFree) ?? usual
}

/** The plan that gives this call data again. */
export function planOfCallData(account: Hex, callData: Hex): Plan {
  const [effect] = effectsOf(account, callData)
  if (effect?.type !== 'recoveryStep') return { calls: callsOf(account, callData) }
  const { step, key, newOwner } = effect
  return { step: step === 'start' ? { step, key, newOwner } : { step, key } }
}
