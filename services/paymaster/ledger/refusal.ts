import type { Budget, Limit, Period, Refusal } from './budget.ts'
import { type Amount, counterKey } from './counters.ts'
import type { HoldRow } from './rows.ts'

type Standing = {
  /** A counter as it would be with the hold. */
  after(key: string): Amount
  inDebt: boolean
  deposit: bigint
}

const during: Record<Period, string> = {
  day: ' for today',
  week: ' for this week',
  month: ' for this month',
  total: '',
}

/** Why `hold` does not fit. Anyone may read the reason, so it gives none of the operator's amounts. */
export function findRefusal(hold: HoldRow, budget: Budget, { after, inDebt, deposit }: Standing): Refusal | undefined {
  const passes = (key: string, cap?: bigint): boolean => cap !== undefined && after(key).wei > cap

  for (const limit of hold.way === 'sponsored' ? (budget.limits ?? []) : []) {
    const key = counterKey.limit(limit, hold)
    if (after(key).count > (limit.count ?? Infinity)) return overLimit(limit, 'has no free operations left')
    if (passes(key, limit.wei)) return overLimit(limit, 'has too little free gas left')
  }
  if (hold.way === 'postpaid' && inDebt) {
    return { kind: 'debt', reason: 'This account left an earlier fee unpaid, so it can only pay before.' }
  }
  if (hold.way === 'postpaid' && passes(counterKey.credit(hold.project_id), budget.creditCap)) {
    return { kind: 'credit', reason: 'The paymaster has too little credit left. Pay before, or try again later.' }
  }
  if (passes(counterKey.policy(hold), budget.dailyCap)) {
    return { kind: 'dailyCap', reason: "This operation would pass the policy's daily cap." }
  }
  if (passes(counterKey.held(hold.version), deposit)) {
    return { kind: 'deposit', reason: `The paymaster's deposit at EntryPoint v${hold.version} is too low.` }
  }
  return undefined
}

function overLimit({ per, period }: Limit, lack: string): Refusal {
  return { kind: 'limit', reason: `This ${per === 'address' ? 'account' : 'project'} ${lack}${during[period]}.` }
}
