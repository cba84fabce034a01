import { parseEther } from 'ethers'
import { type Address, parseAddress } from '../../sdk/chain/index.ts'

// No error repeats the value: it may be a key in the wrong place.

export function readAddress(name: string, text: string): Address {
  try {
    return parseAddress(text)
  } catch (cause) {
    throw new Error(`${name} is not valid. ${(cause as Error).message}`, { cause })
  }
}

export function readCoins(name: string, text: string): bigint {
  if (!/^\d{1,12}(\.\d{1,18})?$/.test(text)) throw new Error(`${name} must be an amount of the coin, such as 0.5.`)
  return parseEther(text)
}

export function readWhole(name: string, text: string, least: number, most: number): number {
  const value = /^\d+$/.test(text.trim()) ? Number(text) : Number.NaN
  if (!(value >= least && value <= most)) throw new Error(`${name} must be a whole number from ${least} to ${most}.`)
  return value
}

export function readSeconds(name: string, text: string, least: number, most: number): number {
  const seconds = text.trim() ? Number(text) : Number.NaN
  if (!(seconds >= least && seconds <= most)) throw new Error(`${name} must be from ${least} to ${most} seconds.`)
  return seconds
}

/** A service's port: that of --port, else its variable's, else its usual one. 0 is any free one. */
export function readPort(
  given: string | undefined,
  { setting, fallback }: { setting: string; fallback: number },
): number {
  const name = given === undefined ? setting : '--port'
  return readWhole(name, given ?? (process.env[setting] || `${fallback}`), 0, 65_535)
}
