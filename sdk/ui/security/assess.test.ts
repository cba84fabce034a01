import { expect, test } from 'vitest'
import { assess } from './assess.ts'

const book = {
  keys: [{ kind: 'phrase', id: 'own', position: 1 }],
  keyNames: { phone: 'Phone', paper: 'Paper', own: 'Own' },
}
const verdict = (days) =>
  assess(
    Object.entries(days).map(([key, delay]) => ({ key, delaySeconds: delay * 86_400 })),
    book,
  )

test('with no recoverer, nothing is survived', () => {
  expect(verdict({})).toEqual({
    survives: [],
    fallsTo: [expect.stringContaining('gone for good'), expect.stringContaining('A thief')],
  })
})

test('a faster recoverer covers the theft of a slower one, and nothing covers its own', () => {
  const { survives, fallsTo } = verdict({ phone: 3, paper: 30 })
  expect(survives).toEqual([
    'Losing the owner key: "Phone" gets the account back in 3 days.',
    'Losing the owner key and any one recoverer together.',
    'Theft of a recoverer, if you notice and cancel within 3 days.',
    'Theft of "Paper" after the owner key is lost: "Phone" is faster and overrules it.',
  ])
  expect(fallsTo).toContain('Theft of "Phone" after the owner key is lost: no recoverer is faster.')
})

test('equal delays overrule nothing', () => {
  expect(verdict({ phone: 3, paper: 3 }).fallsTo).toContain(
    'Theft of "Phone" or "Paper" after the owner key is lost: no recoverer is faster.',
  )
})

test('a recoverer with no delay cannot be cancelled', () => {
  const { survives, fallsTo } = verdict({ phone: 0 })
  expect(survives.join()).not.toContain('Theft')
  expect(fallsTo.join()).toContain('no time to cancel')
})

test("a key of the wallet's own phrase is no spare", () => {
  expect(verdict({ own: 3 }).fallsTo[0]).toContain('gone for good')
})

test("a group is a spare only if it can sign without the wallet's own phrase", () => {
  const members = [book.keys[0], { kind: 'remote', id: 'friend' }]
  const survives = (threshold) =>
    assess([{ key: 'g', delaySeconds: 60 }], { ...book, keys: [{ kind: 'threshold', id: 'g', threshold, members }] })
      .survives
  expect(survives(1).join()).toContain('Losing the owner key')
  expect(survives(2).join()).not.toContain('Losing the owner key')
})
