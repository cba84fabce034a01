import { plural } from './text.ts'

export const day = 86_400
export const units = [
  [day, 'day'],
  [3600, 'hour'],
  [60, 'minute'],
  [1, 'second'],
] as const

/** In its two largest units: `2 days 23 hours`. */
export function formatDuration(seconds: number): string {
  const parts = units.map(([size, name], rank) => {
    const count = Math.floor((seconds % (units[rank - 1]?.[0] ?? Number.POSITIVE_INFINITY)) / size)
    return count > 0 && plural(count, name)
  })
  const largest = parts.findIndex(Boolean)
  return largest < 0
    ? 'no time'
    : parts
        .slice(largest, largest + 2)
        .filter(Boolean)
        .join(' ')
}
