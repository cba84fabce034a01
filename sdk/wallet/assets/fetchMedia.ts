// What an NFT's links lead to. Whoever made the NFT chose them, so nothing leaves the browser without consent.

import { decodeBase64 } from 'ethers'
import { readAtMost } from '../../chain/readAtMost.ts'
import { isLocal } from '../isLocal.ts'
import type { MediaSources } from '../storage/assets.ts'

export interface Media {
  /** The media type, without its parameters. */
  type: string
  bytes: Uint8Array
}

/** What the user would have to agree to. */
export type Consent = { type: 'host'; host: string } | { type: 'gateway' }

export class ConsentNeededError extends Error {
  override readonly name = 'ConsentNeededError'
  readonly consent: Consent

  constructor(consent: Consent) {
    super('The user has not agreed to this source.')
    this.consent = consent
  }
}

const timeoutMs = 20_000

/** @throws {ConsentNeededError} Before anything is contacted. Other errors are sentences for the user. */
export async function fetchMedia(link: string, sources: MediaSources, maxBytes: number): Promise<Media> {
  if (/^data:/i.test(link)) return decodeDataUrl(link, maxBytes)
  const url = /^ipfs:\/\//i.test(link) ? throughGateway(link, sources) : atAllowedHost(link, sources)
  const reply = await fetch(url, {
    credentials: 'omit',
    referrerPolicy: 'no-referrer',
    // It could lead to a host that the user never agreed to.
    redirect: 'error',
    signal: AbortSignal.timeout(timeoutMs),
  }).catch((cause) => {
    throw new Error(`${url.host} is away, redirects elsewhere, or does not let wallets read it.`, { cause })
  })
  if (!reply.ok) throw new Error(`${url.host} answered with HTTP ${reply.status}.`)
  const body = await readAtMost(reply, maxBytes)
  if (!body) throw tooLarge(maxBytes)
  return { type: bareType(reply.headers.get('content-type') ?? ''), bytes: new Uint8Array(await body.arrayBuffer()) }
}

/** @throws Unless `link` is https, with no password, and not on this computer or its network. */
export function parsePublicUrl(link: string): URL {
  const url = URL.canParse(link) && new URL(link)
  if (url && url.protocol === 'https:' && !url.username && !url.password && !isLocal(url)) return url
  throw new Error('Only public https addresses are loaded.')
}

function atAllowedHost(link: string, { hosts }: MediaSources): URL {
  const url = parsePublicUrl(link)
  if (!hosts.includes(url.host)) throw new ConsentNeededError({ type: 'host', host: url.host })
  return url
}

function throughGateway(link: string, { ipfsGateway }: MediaSources): URL {
  if (!ipfsGateway) throw new ConsentNeededError({ type: 'gateway' })
  const url = parsePublicUrl(`https://${ipfsGateway}/ipfs/${link.replace(/^ipfs:\/\/(ipfs\/)?/i, '')}`)
  // Dots in the path could climb to the gateway's other pages.
  if (!/^\/ipfs\/[a-z\d]+(\/|$)/i.test(url.pathname)) throw new Error('The IPFS link is malformed.')
  return url
}

/** Not by `fetch`, which the pages' policy forbids, and which would cut the text at a `#` that contracts leave raw. */
function decodeDataUrl(link: string, maxBytes: number): Media {
  // No encoding takes more than three characters for a byte.
  if (link.length > 3 * maxBytes) throw tooLarge(maxBytes)
  const comma = link.indexOf(',')
  const [head, body] = [link.slice('data:'.length, comma), link.slice(comma + 1)]
  const bytes = /;base64$/i.test(head) ? fromBase64(body) : new TextEncoder().encode(unescaped(body))
  if (bytes.length > maxBytes) throw tooLarge(maxBytes)
  return { type: bareType(head), bytes }
}

function fromBase64(text: string): Uint8Array {
  try {
    return decodeBase64(text)
  } catch (cause) {
    throw new Error('Its base64 is malformed.', { cause })
  }
}

/** Contracts often escape nothing, and then a `%` is only a percent sign. */
function unescaped(text: string): string {
  try {
    return decodeURIComponent(text)
  } catch {
    return text
  }
}

function bareType(header: string): string {
  return header.replace(/;.*/s, '').trim().toLowerCase()
}

function tooLarge(maxBytes: number): Error {
  return new Error(`It is larger than ${maxBytes / 1_000_000} MB.`)
}
