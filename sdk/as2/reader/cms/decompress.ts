import { concatBytes } from '@noble/hashes/utils.js'
import { As2Error, damaged, overLimit } from '../As2Error.ts'
import { as2Limits } from '../limits.ts'
import { childrenOf, type Element, malformed, oidOf } from './ber.ts'
import { encapsulated } from './contentInfo.ts'

const zlib = '1.2.840.113549.1.9.16.3.8'
/** Deflate expands at most about 1,000 times, so no slice can overshoot the limit by much. */
const sliceBytes = 32_768

/** Opens CompressedData (RFC 3274), and stops as soon as it gives more than `maxBytes`. */
export async function decompress([, algorithm, wrapped]: Element[], maxBytes: number): Promise<Uint8Array> {
  const oid = oidOf(childrenOf(algorithm)[0])
  if (oid !== zlib) throw new As2Error('unsupported', `The compression algorithm ${oid} is not supported.`)
  const { content } = encapsulated(wrapped)
  if (!content) throw malformed()

  let at = 0
  const slices = new ReadableStream<BufferSource>({
    pull(stream) {
      if (at >= content.length) return stream.close()
      stream.enqueue(content.subarray(at, at + sliceBytes) as BufferSource)
      at += sliceBytes
    },
  })
  const reader = slices.pipeThrough(new DecompressionStream('deflate')).getReader()
  const pieces: Uint8Array[] = []
  for (let size = 0; size <= maxBytes; ) {
    const { value } = await reader.read().catch((cause) => {
      throw damaged('its compressed data is cut short or altered', cause)
    })
    if (!value) return concatBytes(...pieces)
    pieces.push(value)
    size += value.length
  }
  await reader.cancel()
  throw overLimit(`it decompresses to more than ${as2Limits.decompressedBytes / 1e6} MB`)
}
