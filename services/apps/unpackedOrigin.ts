import { createHash } from 'node:crypto'
import { realpathSync } from 'node:fs'

/** The origin that Chromium gives an unpacked extension: the hash of its path, in the letters a to p. */
export function unpackedOrigin(folder: string): string {
  const path = realpathSync.native(folder)
  const bytes = Buffer.from(path, process.platform === 'win32' ? 'utf16le' : 'utf8')
  const digits = createHash('sha256').update(bytes).digest('hex').slice(0, 32)
  return `chrome-extension://${digits.replace(/./g, (digit) => String.fromCharCode(97 + Number.parseInt(digit, 16)))}`
}
