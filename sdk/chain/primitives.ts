import { formatUnits, getAddress } from 'ethers'

/** Bytes, as `0x` and two hex digits for each. */
export type Hex = `0x${string}`
/** Twenty bytes. Addresses that Sparekey returns are always checksummed (EIP-55). */
export type Address = `0x${string}`

export const zeroAddress: Address = '0x0000000000000000000000000000000000000000'

/** A number as JSON-RPC writes it: hex with no leading zeros. */
export function toQuantity(value: bigint): Hex {
  if (value < 0n) throw new RangeError(`A quantity cannot be negative; got ${value}.`)
  return `0x${value.toString(16)}`
}

/**
 * Checksums an address, ignoring the spaces around it.
 * @throws If it is not an address, or its mixed case shows a typing mistake.
 */
export function parseAddress(text: string): Address {
  const trimmed = text.trim()
  if (!/^0x[0-9a-f]{40}$/i.test(trimmed)) throw new Error('An address is 0x and 40 hex digits.')
  try {
    return getAddress(`0x${trimmed.slice(2)}`) as Address
  } catch (cause) {
    throw new Error(`The checksum of ${trimmed} is wrong. Check it for a typing mistake.`, { cause })
  }
}

export function isSameAddress(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase()
}

/** An amount of a coin or token in full, with no trailing zeros: `1.5`, `0`. */
export function formatAmount(amount: bigint, decimals = 18): string {
  return formatUnits(amount, decimals).replace(/\.0$/, '')
}

/** Shortens a number to `digits` significant digits. Round a cost up and a balance down, so neither misleads. */
export function roundAmount(amount: bigint, digits: number, direction: 'up' | 'down'): bigint {
  const step = 10n ** BigInt(Math.max(0, amount.toString().length - digits))
  return ((direction === 'up' ? amount + step - 1n : amount) / step) * step
}
