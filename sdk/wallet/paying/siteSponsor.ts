// ERC-7677's `paymasterService`. All of it is a dapp's input.
import * as v from 'valibot'
import { toQuantity } from '../../chain/index.ts'
import { describeIssue } from '../../chain/wire.ts'
import { errorCodes, ProviderError } from '../../protocol/index.ts'
import type { Site } from '../../provider/index.ts'
import { isLocalSite } from '../isLocal.ts'
import { endpointOf, maxUrlLength } from '../networkSetup/endpoints.ts'
import type { SiteSponsor } from '../storage/activity.ts'

const field = 'params.0.capabilities.paymasterService'
const maxContextLength = 8192

const terms = v.record(v.string(), v.unknown(), 'must be an object')
const service = v.object({
  url: v.pipe(v.string(), v.maxLength(maxUrlLength, 'is too long')),
  context: v.nullish(v.pipe(terms, v.check(isShort, `must be at most ${maxContextLength} characters of JSON`))),
})

/** The sponsor that a batch's capability names for its chain. @throws -32602, naming the field. */
export function siteSponsorOf(capability: unknown, site: Site, chainId: number): SiteSponsor | undefined {
  if (capability === undefined || capability === null) return undefined
  const given = parse(terms, capability)
  // An earlier draft has one service for each chain, under its id.
  const forChain = given[toQuantity(BigInt(chainId))] ?? given[chainId]
  if (given.url === undefined && forChain === undefined && given.optional === true) return undefined
  const { url, context } = parse(service, given.url === undefined ? (forChain ?? given) : given)

  const mayBeLocal = isLocalSite(site)
  const endpoint = endpointOf(url, { mayBeLocal })
  if (endpoint) return { url: endpoint, context: context ? JSON.stringify(context) : undefined }
  const allowed = mayBeLocal ? 'an https or http://localhost' : 'a public https'
  throw new ProviderError(errorCodes.invalidParams, `${field}.url must be ${allowed} address with no user name.`)
}

function isShort(context: Record<string, unknown>): boolean {
  return JSON.stringify(context).length <= maxContextLength
}

function parse<Output>(schema: v.GenericSchema<unknown, Output>, value: unknown): Output {
  const parsed = v.safeParse(schema, value)
  if (parsed.success) return parsed.output
  const inner = v.getDotPath(parsed.issues[0]) ? `${field}.` : ''
  throw new ProviderError(errorCodes.invalidParams, `${inner}${describeIssue(parsed.issues, field)}.`)
}
