// What text editors do to a file. Undoing it only explains a failure: the bytes are always judged as they are.
import { concatBytes } from '@noble/hashes/utils.js'
import { CR, fromBinaryString, LF, toBinaryString } from './bytes.ts'
import { parsePart } from './mime/entity.ts'

const blanks = [0x09, CR, LF]
const likely = 'is the likely cause.'

/** A sentence, if an editor's change explains why `content` is not what `isOriginal` knows. */
export async function explainEdit(
  content: Uint8Array,
  isOriginal: (candidate: Uint8Array) => Promise<boolean>,
  suspect = 'an editor',
): Promise<string | undefined> {
  const { body } = parsePart(content)
  const head = content.subarray(0, content.length - body.length)
  const lineEnds = [
    () => withLineEnds(content, 'crlf'),
    () => withLineEnds(content, 'lf'),
    () => concatBytes(withLineEnds(head, 'crlf'), body),
    () => concatBytes(withLineEnds(head, 'crlf'), withLineEnds(body, 'lf')),
  ]
  for (const undo of lineEnds) {
    if (await isOriginal(undo())) return `It matches with other line ends, so ${suspect} that changed them ${likely}`
  }
  if (content.some((byte) => byte > 0x7f)) {
    for (const undo of [fromUtf8, toUtf8]) {
      const candidate = undo(content)
      if ((await isOriginal(candidate)) || (await isOriginal(withLineEnds(candidate, 'crlf')))) {
        return `It matches in another character encoding, so ${suspect} that changed the encoding ${likely}`
      }
    }
    if (hasReplacementMarks(content))
      return `It holds replacement characters, so ${suspect} that changed its encoding ${likely}`
  }
  // Mixed line ends cannot be restored, but gateways end the lines of headers in CRLF.
  if (head.length > 0 && !content.includes(CR))
    return `It has no CR left, so ${suspect} that changed line ends ${likely}`
  return undefined
}

export type ExplainEdit = typeof explainEdit

/** Explains only the first failure: each try copies and hashes the content, and a file may have 80 signatures. */
export function explainFirstEdit(): ExplainEdit {
  let isSpent = false
  return async (...failure) => {
    if (isSpent) return undefined
    isSpent = true
    return explainEdit(...failure)
  }
}

/** A sentence, if binary CMS data bears the marks of having been saved as text. */
export function explainBinaryEdit(data: Uint8Array): string | undefined {
  // Its second byte is a length from 0x80 up, and its first OID holds 0xf7 0x0d 0x01.
  const start = toBinaryString(data.subarray(0, 24))
  if (/^0[?\xc2-\xef]/.test(start)) return `An editor that changed the encoding of its binary data ${likely}`
  let bare = 0
  let paired = 0
  for (let at = data.indexOf(LF); at >= 0 && bare * paired === 0; at = data.indexOf(LF, at + 1)) {
    if (data[at - 1] !== CR) bare++
    // Text that the data encloses has CRLFs of its own, but no control bytes before them.
    else if (data.subarray(Math.max(0, at - 9), at - 1).some((byte) => byte < 0x20 && !blanks.includes(byte))) paired++
  }
  const isConverted = /\xf7\r?\n/.test(start) || (bare === 0 && paired > 1)
  return isConverted ? `An editor that changed line ends within its binary data ${likely}` : undefined
}

function withLineEnds(bytes: Uint8Array, style: 'lf' | 'crlf'): Uint8Array {
  const changed = new Uint8Array(bytes.length * (style === 'crlf' ? 2 : 1))
  let size = 0
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at] as number
    if (byte === CR && bytes[at + 1] === LF) continue
    if (byte === LF && style === 'crlf') changed[size++] = CR
    changed[size++] = byte
  }
  return changed.subarray(0, size)
}

/** Windows-1252 differs from Latin-1 only in these, which stand for 0x80 to 0x9f. */
const windows = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ'
/** Recoding is slow, and nobody edits a larger file by hand. */
const maxRecodedBytes = 4_000_000

function fromUtf8(bytes: Uint8Array): Uint8Array {
  const text = new TextDecoder().decode(bytes.subarray(0, maxRecodedBytes))
  return fromBinaryString(text.replace(/[\u0100-\uffff]/g, (mark) => String.fromCharCode(0x80 + windows.indexOf(mark))))
}

function toUtf8(bytes: Uint8Array): Uint8Array {
  const text = toBinaryString(bytes.subarray(0, maxRecodedBytes))
  return new TextEncoder().encode(text.replace(/[\x80-\x9f]/g, (mark) => windows.charAt(mark.charCodeAt(0) - 0x80)))
}

function hasReplacementMarks(bytes: Uint8Array): boolean {
  return toBinaryString(bytes.subarray(0, 65_536)).includes('\xef\xbf\xbd')
}
