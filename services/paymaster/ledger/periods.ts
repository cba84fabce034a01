import type { Period } from './budget.ts'

export const DAY_MS = 86_400_000

/** As "2030-01-31", in UTC. */
export function dayOf(ms: number): string {
  return new Date(ms).toISOString().slice(0, 10)
}

/** A name for the period that `day` is in. */
export function periodOf(period: Period, day: string): string {
  if (period === 'total') return 'total'
  if (period === 'day') return day
  if (period === 'month') return day.slice(0, 7)
  const date = new Date(day)
  const sinceMonday = (date.getUTCDay() + 6) % 7
  return `w${dayOf(date.getTime() - sinceMonday * DAY_MS)}`
}
