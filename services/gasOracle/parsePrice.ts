import { parseUnits } from 'ethers'

/** Wei, from nanoeth as a person types it or as an answer gives it. @throws With what is wrong. */
export function parsePrice(text: string): bigint {
  const [, whole = '', fraction = ''] = /^(\d*)(?:\.(\d*))? ?(?:nanoeth|gwei)?$/i.exec(text.trim()) ?? []
  if (!whole && !fraction) throw new Error('The price must be a number of nanoeth (gwei), such as 1.5.')
  if (whole.length > 18) throw new Error('The price can have at most 18 digits before the point.')
  if (/[1-9]/.test(fraction.slice(9))) throw new Error('The price can have at most 9 decimals, which is one wei.')
  return parseUnits(`${whole || 0}.${fraction.slice(0, 9) || 0}`, 9)
}
