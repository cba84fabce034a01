import { concat, hexlify, keccak256 } from 'ethers'
import * as v from 'valibot'
import type { Hex } from '../chain/index.ts'
import * as wire from '../chain/wire.ts'

const maxLength = 10_000

/** For files that carry such a text. */
export const salted = v.object({
  text: v.pipe(v.string(), v.maxLength(maxLength, `must have at most ${maxLength} characters`)),
  salt: wire.hash,
})
/** Text that the chain holds only a hash of. Without the salt, even a short text cannot be guessed from it. */
export type Salted = v.InferOutput<typeof salted>

export function randomSalt(): Hex {
  return hexlify(crypto.getRandomValues(new Uint8Array(32))) as Hex
}

export function withSalt(text: string): Salted {
  const normal = text.normalize()
  if (normal.length > maxLength) throw new RangeError(`A text may have at most ${maxLength} characters.`)
  return { text: normal, salt: randomSalt() }
}

/** Keccak-256 of the salt and the text's UTF-8, in NFC so that an editor's choice of form changes nothing. */
export function commitmentOf({ text, salt }: Salted): Hex {
  return keccak256(concat([salt, new TextEncoder().encode(text.normalize())])) as Hex
}
