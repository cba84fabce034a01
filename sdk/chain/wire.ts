// Schemas for what nodes, bundlers and dapps send. Each turns JSON into the types used inside.
import * as v from 'valibot'
import { type Hex, parseAddress } from './primitives.ts'

export const hex = v.pipe(
  v.string('must be a hex string'),
  v.check((text) => text.length % 2 === 0 && /^0x[0-9a-fA-F]*$/.test(text), 'must be 0x and two hex digits a byte'),
  v.transform((text) => text.toLowerCase() as Hex),
)

export const hash = v.pipe(hex, v.length(66, 'must be 32 bytes'))

export const address = v.pipe(
  v.string('must be an address'),
  v.rawTransform(({ dataset, addIssue, NEVER }) => {
    try {
      return parseAddress(dataset.value)
    } catch (error) {
      addIssue({ message: `is not a valid address. ${(error as Error).message.replace(/\.$/, '')}` })
      return NEVER
    }
  }),
)

/** A uint256 as a hex string. Older bundlers and some dapps send JSON numbers. */
export const quantity = v.pipe(
  v.custom<string | number>(
    (value) =>
      typeof value === 'string'
        ? /^0x[0-9a-fA-F]{1,64}$/.test(value)
        : Number.isSafeInteger(value) && Number(value) >= 0,
    'must be a whole number in hex, such as 0x1f',
  ),
  v.transform((value) => BigInt(value)),
)

export const log = v.object({
  address,
  topics: v.array(hash),
  data: hex,
  blockNumber: quantity,
  blockHash: hash,
  transactionHash: hash,
  logIndex: quantity,
})
export type Log = v.InferOutput<typeof log>

/** The first thing wrong with a value, as `to must be an address`. It names the field and never quotes the value. */
export function describeIssue([issue]: readonly [v.BaseIssue<unknown>, ...unknown[]], whole: string): string {
  const field = v.getDotPath(issue) ?? whole
  if (issue.input === undefined) return `${field} is missing`
  // Valibot's own messages quote what they received, which may be huge or secret.
  return issue.message.startsWith('Invalid ')
    ? `${field} must be ${issue.expected ?? issue.type}`
    : `${field} ${issue.message}`
}
