import { type AccountStatus, encodeCalls } from '../../account/index.ts'
import { findRecoverer } from '../../account/recovererIntent.ts'
import { formatAmount, type Network, roundAmount } from '../../chain/index.ts'
import type { TokenAmount } from '../paying/ways.ts'
import { effectsOf, valueSentBy } from './effects.ts'
import type { Plan } from './plan.ts'
import { isSweep } from './sweep.ts'

export class InsufficientFundsError extends Error {
  override readonly name = 'InsufficientFundsError'
  readonly shortfall: string

  constructor(shortfall: string) {
    super(`${shortfall} Add funds first.`)
    this.shortfall = shortfall
  }
}

/** @throws With the amounts, unless the account can pay what the plan sends and the fee. */
export function requireFunds(
  network: Network,
  status: AccountStatus,
  plan: Plan,
  { fee, deposit }: Record<'fee' | 'deposit', bigint> = { fee: 0n, deposit: 0n },
): void {
  const show = (amount: bigint, direction: 'up' | 'down'): string =>
    showAmount({ amount, symbol: network.currency, decimals: 18 }, direction)

  const allowance = 'step' in plan ? findRecoverer(status, plan.step.key)?.feeAllowance : undefined
  if (allowance !== undefined && fee > allowance) {
    throw new Error(`This recoverer has ${show(allowance, 'down')} left for fees; this needs up to ${show(fee, 'up')}.`)
  }

  // A later call of a batch may spend what an earlier one brings in, so only the estimate can judge those.
  const value = 'calls' in plan ? valueSentBy(effectsOf(status.address, encodeCalls(leadingCalls(plan.calls)))) : 0n
  if (value + (fee > deposit ? fee - deposit : 0n) <= status.balance) return
  const needs = [
    !isSweep(plan) && value && `sends ${show(value, 'up')}`,
    fee && `needs up to ${show(fee, 'up')} in fees`,
  ]
  const holds = `The account holds ${show(status.balance, 'down')}`
  throw new InsufficientFundsError(`${holds}; this ${needs.filter(Boolean).join(' and ') || 'has nothing to send'}.`)
}

/** In three digits, for a sentence. */
export function showAmount({ amount, symbol, decimals }: Omit<TokenAmount, 'token'>, direction: 'up' | 'down'): string {
  return `${formatAmount(roundAmount(amount, 3, direction), decimals)} ${symbol}`
}

/** Up to and including the first that calls a function. */
function leadingCalls<Call extends { data: string }>(calls: readonly Call[]): readonly Call[] {
  const first = calls.findIndex(({ data }) => data !== '0x')
  return first < 0 ? calls : calls.slice(0, first + 1)
}
