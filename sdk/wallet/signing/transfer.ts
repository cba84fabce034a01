import { decodeBase64, encodeBase64, toUtf8Bytes, toUtf8String } from 'ethers'
import { decodeText } from '../decodeText.ts'
import { checkSigningRequest, type SigningRequest } from './request.ts'

/** In the fragment, which browsers never send to a server. */
export const linkMarker = '#sign='
export const maxRequestBytes = 1_000_000

export function requestToLink(request: SigningRequest, hostUrl: string): string {
  const base64 = encodeBase64(toUtf8Bytes(JSON.stringify(request)))
  return new URL(linkMarker + base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', ''), hostUrl).href
}

export function requestToFile(request: SigningRequest): string {
  return `${JSON.stringify(request, null, 2)}\n`
}

/**
 * Reads a link or a file, as mail programs and editors leave them.
 * @throws With the reason.
 */
export function parseSigningRequest(input: string | Uint8Array): SigningRequest {
  if (input.length > maxRequestBytes) throw new Error('This is too large to be a signing request; the limit is 1 MB.')
  const text = (typeof input === 'string' ? input : decodeText(input)).trim()
  // A file names its format in the clear, and the message in it may hold anything, a link included.
  const [, code] = /"format":\s*"sparekey-signing-request"/.test(text) ? [] : text.split(linkMarker)
  let json: unknown
  try {
    json = JSON.parse(code === undefined ? withoutSurroundings(text) : fromLink(code))
  } catch (cause) {
    const isOurs = code !== undefined || text.includes('sparekey-signing-request')
    throw new Error(
      isOurs
        ? 'This request is cut short or damaged. Ask for it again, as a file.'
        : 'This is not a Sparekey signing request.',
      { cause },
    )
  }
  return checkSigningRequest(json)
}

/** A chat program may add a code fence, or a greeting. */
function withoutSurroundings(text: string): string {
  return text.slice(text.indexOf('{'), text.lastIndexOf('}') + 1)
}

function fromLink(code: string): string {
  // Mail wraps a long link over lines, quotes them with ">", and may go on after an empty line.
  const [paragraph = ''] = code.split(/\n[\s>]*\n/)
  const [base64url = ''] = paragraph.replace(/\s*\n[\s>]*/g, '').match(/^[\w-]*/) ?? []
  const base64 = base64url.replaceAll('-', '+').replaceAll('_', '/')
  return toUtf8String(decodeBase64(base64.padEnd(Math.ceil(base64.length / 4) * 4, '=')))
}
