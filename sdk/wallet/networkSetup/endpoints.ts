import type { Network } from '../../chain/index.ts'
import { isLocal } from '../isLocal.ts'

/** A network's URLs as the user typed them. After the first node or bundler come its fallbacks, one a line. */
export interface TypedUrls {
  nodes: string
  bundlers: string
  explorer: string
}

export type Endpoints = Pick<
  Network,
  'nodeUrl' | 'fallbackNodeUrls' | 'bundlerUrl' | 'fallbackBundlerUrls' | 'explorerUrl'
>

export const maxFallbacks = 3
export const maxUrlLength = 500

export function typedUrlsOf(network: Partial<Endpoints>): TypedUrls {
  const lines = (first = '', fallbacks: string[] = []): string => [first, ...fallbacks].join('\n')
  return {
    nodes: lines(network.nodeUrl, network.fallbackNodeUrls),
    bundlers: lines(network.bundlerUrl, network.fallbackBundlerUrls),
    explorer: network.explorerUrl ?? '',
  }
}

/** @throws With the URL that is missing or unusable. */
export function parseTypedUrls({ nodes, bundlers, explorer }: TypedUrls): Endpoints {
  const [nodeUrl, ...fallbackNodeUrls] = parseLines(nodes, 'node')
  const [bundlerUrl, ...fallbackBundlerUrls] = parseLines(bundlers, 'bundler')
  if (!nodeUrl) throw new Error("Enter a node's address.")
  if (!bundlerUrl) throw new Error("Enter a bundler's address. Providers of ERC-4337 bundlers give one on sign-up.")
  const explorerUrl = explorer.trim() ? parseUrl(explorer, 'explorer') : undefined
  return { nodeUrl, fallbackNodeUrls, bundlerUrl, fallbackBundlerUrls, explorerUrl }
}

function parseLines(text: string, role: string): string[] {
  const lines = [...new Set(text.split(/\s+/).filter(Boolean))]
  if (lines.length > 1 + maxFallbacks) throw new Error(`A network has at most ${1 + maxFallbacks} ${role}s.`)
  return lines.map((line) => parseUrl(line, role))
}

export function parseUrl(text: string, role: string): string {
  if (text.length > maxUrlLength) throw new Error(`The ${role}'s address has more than ${maxUrlLength} characters.`)
  const url = endpointOf(text, { mayBeLocal: true })
  if (url) return url
  throw new Error(
    `The ${role}'s address must begin with https://, or http://localhost, and hold no user name. Got "${text.trim()}".`,
  )
}

/** In the form that the browser will use: punycode, and no hidden characters. */
export function endpointOf(text: string, { mayBeLocal }: { mayBeLocal: boolean }): string | undefined {
  const url = URL.canParse(text.trim()) && new URL(text.trim())
  if (!url || url.username || url.password || (isLocal(url) && !mayBeLocal)) return undefined
  // The shells' content security policy lets through no other plain HTTP.
  const isLoopback = url.protocol === 'http:' && ['localhost', '127.0.0.1'].includes(url.hostname)
  return url.protocol === 'https:' || isLoopback ? url.href : undefined
}
