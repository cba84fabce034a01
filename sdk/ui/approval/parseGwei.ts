import { parseUnits } from 'ethers'
import { readNumber } from '../parts/readNumber.ts'

/**
 * A typed price in wei.
 * @param subject Names the field, at the start of a sentence.
 */
export function parseGwei(text: string, subject: string): bigint {
  const number = readNumber(text.replace(/gwei\s*$/i, ''), subject)
  if (!/^\d{0,9}(\.\d{0,9})?$/.test(number)) {
    throw new Error(`${subject} must be a number from 0 to under a billion, with at most 9 decimals.`)
  }
  return parseUnits(number, 9)
}
