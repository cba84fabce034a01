import type { Address } from '../../../sdk/chain/index.ts'
import type { Database } from '../database/index.ts'
import { counterKey, readCounters } from '../ledger/counters.ts'
import type { Period } from '../ledger/index.ts'
import { dayOf } from '../ledger/periods.ts'
import { lower } from '../ledger/rows.ts'
import type { ProjectRecord } from '../projects/records.ts'

/** One bound of a policy. What is used includes what open quotes have reserved. */
export interface BudgetUse {
  policyId: string
  of: 'address' | 'project' | 'dailyCap' | 'creditCap'
  period: Period
  unit: 'count' | 'wei'
  most: bigint
  used: bigint
}

/** Limits for each address are given only for a `sender`. */
export async function readBudgets(database: Database, project: ProjectRecord, sender?: Address): Promise<BudgetUse[]> {
  const bounds: (Omit<BudgetUse, 'used'> & { key: string })[] = []
  for (const { id: policyId, rules } of project.policies) {
    const spender = {
      project_id: project.id,
      policy_id: policyId,
      sender: lower(sender ?? '0x'),
      way: 'sponsored',
      day: dayOf(Date.now()),
    } as const
    for (const { per, period, ...amounts } of rules.freeGas?.limits ?? []) {
      if (per === 'address' && !sender) continue
      const key = counterKey.limit({ per, period }, spender)
      for (const unit of ['count', 'wei'] as const) {
        const most = amounts[unit]
        if (most !== undefined) bounds.push({ key, policyId, of: per, period, unit, most: BigInt(most) })
      }
    }
    if (rules.dailyCapWei !== undefined) {
      const most = BigInt(rules.dailyCapWei)
      bounds.push({ key: counterKey.policy(spender), policyId, of: 'dailyCap', period: 'day', unit: 'wei', most })
    }
    if (rules.tokens.length > 0 && !rules.prepayOnly) {
      const most = BigInt(rules.creditCapWei)
      bounds.push({ key: counterKey.credit(project.id), policyId, of: 'creditCap', period: 'total', unit: 'wei', most })
    }
  }
  const counters = await readCounters(
    database,
    bounds.map(({ key }) => key),
  )
  return bounds.map(({ key, ...bound }) => ({ ...bound, used: BigInt(counters.get(key)[bound.unit]) }))
}
