import { parseUnits } from 'ethers'

/** A number as people type it. A comma is taken for a decimal point only where it cannot be one of thousands. */
function readNumber(text: string, what: string): string {
  const typed = text.trim().replace('−', '-')
  if (/^-?[1-9]\d{0,2},\d{3}$/.test(typed))
    throw new Error(`${what} "${typed}" can be read two ways. Write it without a comma.`)
  const number = typed.replace(',', '.')
  if (!/^-?(\d{1,30}(\.\d*)?|\.\d+)$/.test(number)) throw new Error(`${what} must be a number, such as 3 or 0.5.`)
  return number
}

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
