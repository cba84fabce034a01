import type { Ledger } from '../ledger/index.ts'

/** Gas in wei, over all projects and all time. */
export async function readTotals(ledger: Ledger): Promise<{ reserved: bigint; settled: bigint; unpaid: bigint }> {
  const [held, usage, debts] = await Promise.all([
    ledger.held(),
    ledger.usage({ since: '1970-01-01' }),
    ledger.debts(Number.MAX_SAFE_INTEGER),
  ])
  const sum = (amounts: { wei: bigint }[]): bigint => amounts.reduce((total, { wei }) => total + wei, 0n)
  return { reserved: sum(Object.values(held)), settled: sum(usage), unpaid: sum(debts) }
}
