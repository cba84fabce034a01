export const LF = 0x0a
export const CR = 0x0d

/** One character for each byte. `TextDecoder`'s latin1 is Windows-1252, which cannot be undone so simply. */
export function toBinaryString(bytes: Uint8Array): string {
  let text = ''
  for (let at = 0; at < bytes.length; at += 8192) {
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + 8192))
  }
  return text
}

export function fromBinaryString(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length)
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at)
  return bytes
}

/** As UTF-8 if it is that, and otherwise as Latin-1. */
export function toText(bytes: Uint8Array): string {
  if (bytes.every((byte) => byte < 0x80)) return toBinaryString(bytes)
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes)
  } catch {
    return toBinaryString(bytes)
  }
}

export function hasAt(bytes: Uint8Array, at: number, wanted: Uint8Array): boolean {
  for (let place = 0; place < wanted.length; place++) if (bytes[at + place] !== wanted[place]) return false
  return true
}

export function isSame(one: Uint8Array, other: Uint8Array): boolean {
  return one.length === other.length && hasAt(one, 0, other)
}

/** Where the first byte that is not white space is, or the length. */
export function skipBlanks(bytes: Uint8Array, from = 0): number {
  let at = from
  while (bytes[at] === CR || bytes[at] === LF || bytes[at] === 0x20 || bytes[at] === 0x09) at++
  return at
}
