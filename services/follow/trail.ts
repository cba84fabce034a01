import type { Hex } from '../../sdk/chain/index.ts'

/** A block that was read. Its hash vouches for every block before it, so marks need not be adjacent. */
export type Mark = { number: bigint; hash: Hex }

/** How many of the newest marks are all kept. */
const RECENT = 32

export function markOf({ number, hash }: Mark): Mark {
  return { number, hash }
}

/** One mark for each block, the newest first. */
export function sortMarks(marks: readonly Mark[]): Mark[] {
  const unique = new Map(marks.map((mark) => [mark.number, markOf(mark)]))
  return [...unique.values()].sort((a, b) => Number(b.number - a.number))
}

/**
 * Keeps the newest marks, the oldest, and between them about one for each doubling of age.
 * So a trail stays short for ever, and a deep reorg is not read again from the very start.
 */
export function thinTrail(marks: readonly Mark[]): Mark[] {
  const sorted = sortMarks(marks)
  const tip = sorted[0]?.number ?? 0n
  const kept: Mark[] = []
  for (const [index, mark] of sorted.entries()) {
    const [newer, older] = [kept.at(-1), sorted[index + 1]]
    if (index < RECENT || !newer || !older || tip - older.number > 2n * (tip - newer.number)) kept.push(mark)
  }
  return kept
}
