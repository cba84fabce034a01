import type { Operation } from '../operation.ts'

/** Gas limits and prices that several operations have in common. Each adds its own salt to the first two. */
export type Terms = Pick<Operation, (typeof saltedFields)[number] | (typeof exactFields)[number]>

/** Enough for what `salted` adds. */
export const saltBits = 10n

const saltedFields = ['verificationGasLimit', 'callGasLimit'] as const
const exactFields = ['preVerificationGas', 'maxPriorityFeePerGas', 'maxFeePerGas'] as const

/** Few terms that cover all the operations, and the place of each operation's among them. */
export function shareTerms(operations: readonly Operation[]): { terms: Terms[]; places: number[] } {
  const ranges: { least: Terms; most: Terms }[] = []
  const places = operations.map((operation) => {
    const place = ranges.findIndex(({ least, most }) => isNear(operation, least) && isNear(operation, most))
    const range = ranges[place]
    if (!range) return ranges.push({ least: { ...operation }, most: { ...operation } }) - 1
    for (const field of saltedFields) {
      if (operation[field] < range.least[field]) range.least[field] = operation[field]
      if (operation[field] > range.most[field]) range.most[field] = operation[field]
    }
    return place
  })
  return { terms: ranges.map(({ least }) => least), places }
}

function isNear(a: Terms, b: Terms): boolean {
  const span = 1n << saltBits
  return (
    exactFields.every((field) => a[field] === b[field]) &&
    saltedFields.every((field) => a[field] - b[field] < span && b[field] - a[field] < span)
  )
}
