import { parseUnits } from 'ethers'
import { readNumber } from '../parts/readNumber.ts'

/** In whole seconds. Its range is for the account's rules to check. */
export function parseDelay(text: string, unitSeconds: number): number {
  const seconds = Number(readNumber(text, 'The delay')) * unitSeconds
  // Away from zero, so that a tiny delay is not made instant, nor a tiny negative one accepted.
  return Math.abs(seconds) < 1 ? Math.sign(seconds) || 0 : Math.round(seconds)
}

/** In wei. */
export function parseAllowance(text: string): bigint {
  const number = readNumber(text, 'The fee allowance')
  if (/\.\d{10}/.test(number)) throw new Error('The fee allowance can have at most 9 decimals.')
  return parseUnits(number, 18)
}
