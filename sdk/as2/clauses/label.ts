// A short public text in one word of storage: UTF-8, padded with zeros.

import { zeroPadBytes } from 'ethers'
import type { Hex } from '../../chain/index.ts'
import { decodeClearText } from '../clearText.ts'

/** @param name What an error calls it. */
export function toLabel(text: string, name: string): Hex {
  const bytes = new TextEncoder().encode(text)
  if (bytes.every((byte) => byte === 0)) throw new RangeError(`The ${name} must not be empty.`)
  if (bytes.length > 32) throw new RangeError(`The ${name} may have at most 32 bytes; it has ${bytes.length}.`)
  return zeroPadBytes(bytes, 32) as Hex
}

/** The contracts take any bytes, and one that is not UTF-8 must not make a whole list unreadable. */
export function fromLabel(label: Hex): string {
  return decodeClearText(label).replace(/\0+$/, '')
}
