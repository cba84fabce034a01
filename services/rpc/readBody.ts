import type { IncomingMessage } from 'node:http'
import { finished } from 'node:stream'

/**
 * Undefined as soon as it is too long, or if it is cut off. The rest is dropped as it comes, so that the sender gets to
 * read the refusal.
 */
export function readBody(request: IncomingMessage, maxBytes: number): Promise<string | undefined> {
  return new Promise((resolve) => {
    const chunks: Buffer[] = []
    let length = 0
    request.on('data', (chunk: Buffer) => {
      length += chunk.length
      if (length <= maxBytes) chunks.push(chunk)
      else resolve(undefined)
    })
    finished(request, (error) => resolve(error ? undefined : Buffer.concat(chunks).toString()))
  })
}
