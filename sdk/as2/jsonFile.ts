// The files that people pass around: envelopes and proofs. Each is one JSON object with a `format` and a `version`.

import * as v from 'valibot'
import { unicodeEncodingOf } from '../chain/unicodeEncodingOf.ts'
import { describeIssue } from '../chain/wire.ts'

export interface FileFormat<Content> {
  format: string
  version: number
  /** What errors call it, such as "envelope". */
  noun: string
  maxBytes: number
  /** Of the whole object. */
  schema: v.GenericSchema<unknown, Content>
}

/**
 * Reads a file as editors and mail programs save it: UTF-8 or UTF-16, with a byte-order mark or without.
 * @throws With the reason, if it is too large, foreign, cut short, damaged or from a newer release.
 */
export function parseJsonFile<Content>(input: Uint8Array | string, kind: FileFormat<Content>): Content {
  const { format, version, noun, maxBytes, schema } = kind
  if (input.length > maxBytes)
    throw new Error(`This is too large for ${article(noun)}: the limit is ${maxBytes / 1e6} MB.`)
  const text = decode(input)
  const found = formatOf(text)
  if (found !== format) {
    throw new Error(`This is not ${article(noun)}${found ? `; it says that it is a ${found}` : ''}.`)
  }
  if (!isIntact(input)) {
    throw new Error(`This ${noun} is cut short, or was saved in another encoding than Unicode. Ask for it again.`)
  }
  const json = v.safeParse(v.pipe(v.string(), v.parseJson()), text)
  if (!json.success) throw new Error(`This ${noun} is cut short or damaged. Ask for it again.`)
  if (v.is(v.object({ version: v.pipe(v.number(), v.gtValue(version)) }), json.output)) {
    throw new Error(`This ${noun} is from a newer release. Update to open it.`)
  }
  const parsed = v.safeParse(schema, json.output, { abortEarly: true })
  if (!parsed.success) throw new Error(`This ${noun} is damaged: ${describeIssue(parsed.issues, 'it')}.`)
  return parsed.output
}

/** Which of our formats a file claims, if any. The start of one is enough when `format` is its first field. */
export function formatOf(input: Uint8Array | string): string | undefined {
  const text = decode(input)
  return text.startsWith('{') ? /"format"\s*:\s*"(sparekey-[a-z-]{1,40})"/.exec(text)?.[1] : undefined
}

/** Otherwise a text would be read with other letters, and then seem forged. */
function isIntact(input: Uint8Array | string): boolean {
  try {
    decode(input, { fatal: true })
    return true
  } catch {
    return false
  }
}

function decode(input: Uint8Array | string, options?: TextDecoderOptions): string {
  if (typeof input === 'string') return input.trim()
  return new TextDecoder(unicodeEncodingOf(input), options).decode(input).trim()
}

function article(noun: string): string {
  return `${/^[aeiou]/.test(noun) ? 'an' : 'a'} ${noun}`
}
