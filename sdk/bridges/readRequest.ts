import { hexlify } from 'ethers'
import { errorCodes, ProviderError } from '../protocol/index.ts'
import { checkRequest } from '../provider/checkRequest.ts'
import type { ProviderRequest } from '../provider/index.ts'
import type { Envelope } from './bridge.ts'

/** `checkRequest` would refuse all that is past these. They keep a short message from costing a long copy. */
const maxValues = 1_000_000
const maxDepth = 100

/**
 * The request as plain JSON. Our own client sends nothing else, but these protocols post a dapp's objects as they
 * are, with undefined fields, bigints and bytes.
 * @throws {ProviderError} As `checkRequest` does.
 */
export function readRequest({ method, params }: Envelope): ProviderRequest {
  let values = 0
  const copies = new Map<object, { json: unknown; size: number }>()

  function spend(count: number): void {
    values += count
    if (values > maxValues) throw new ProviderError(errorCodes.limitExceeded, 'A request may be at most 2 MB.')
  }

  function toJson(value: unknown, depth: number): unknown {
    if (value == null) return null
    if (typeof value === 'bigint' && BigInt.asIntN(257, value) === value) {
      return value < 0n ? `${value}` : `0x${value.toString(16)}`
    }
    if (typeof value !== 'object' || depth > maxDepth) return value

    const known = copies.get(value)
    if (known) {
      spend(known.size)
      return known.json
    }
    const before = values
    const json = copy(value, depth + 1)
    copies.set(value, { json, size: values - before })
    return json
  }

  function copy(value: object, depth: number): unknown {
    if (value instanceof Uint8Array || Array.isArray(value)) {
      spend(value.length)
      return Array.isArray(value) ? Array.from(value, (item) => toJson(item, depth)) : hexlify(value)
    }
    if (Object.prototype.toString.call(value) !== '[object Object]') return value
    // What a clone leaves of the BigNumber of ethers 5.
    if ('_isBigNumber' in value && '_hex' in value) return value._hex

    const fields = Object.entries(value).filter(([, field]) => field !== undefined)
    spend(fields.length)
    return Object.fromEntries(fields.map(([name, field]) => [name, toJson(field, depth)]))
  }

  // Safe's `getOffChainSignature` sends a bare string.
  return checkRequest({ method, params: toJson(typeof params === 'string' ? [params] : params, 0) })
}
