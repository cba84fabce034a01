import { createReadStream } from 'node:fs'
import { buffer } from 'node:stream/consumers'
import { unicodeEncodingOf } from '../../sdk/chain/unicodeEncodingOf.ts'

const maxBytes = 1_000_000

/**
 * A small file that a person wrote, in UTF-8 or UTF-16, with or without a byte-order mark.
 * @throws If it cannot be read, is over 1 MB, or is in another encoding, which could only be guessed.
 */
export async function readTextFile(path: string): Promise<string> {
  const bytes = await buffer(createReadStream(path, { end: maxBytes })).catch((cause: NodeJS.ErrnoException) => {
    const fault = cause.code === 'ENOENT' ? 'does not exist' : `cannot be read (${cause.code})`
    throw new Error(`${path} ${fault}.`, { cause })
  })
  if (bytes.length > maxBytes) throw new Error(`${path} is larger than 1 MB.`)
  try {
    const text = new TextDecoder(unicodeEncodingOf(bytes), { fatal: true }).decode(bytes)
    if (!text.includes('\0')) return text
  } catch {}
  throw new Error(`${path} is neither UTF-8 nor UTF-16; save it as UTF-8.`)
}
