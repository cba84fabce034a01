import type { Budget } from '../ledger/index.ts'
import type { Policy } from './policySchema.ts'

/** The rules of a policy that the ledger keeps. */
export function budgetOf({ freeGas, dailyCapWei, creditCapWei }: Policy): Budget {
  const amount = (wei?: string): bigint | undefined => (wei === undefined ? undefined : BigInt(wei))
  return {
    limits: freeGas?.limits.map((limit) => ({ ...limit, wei: amount(limit.wei) })),
    dailyCap: amount(dailyCapWei),
    creditCap: BigInt(creditCapWei),
  }
}
