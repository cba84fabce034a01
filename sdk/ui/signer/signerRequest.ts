import { TypedDataEncoder } from 'ethers'
import * as v from 'valibot'
import { type Address, type Hex, toQuantity } from '../../chain/index.ts'
import * as wire from '../../chain/wire.ts'
import type { TypedData } from '../../keys/index.ts'
import { checkRequest, errorCodes, ProviderError } from '../../provider/index.ts'

/** All that a signer window does. `params` is rebuilt from what is shown, so nothing unseen is passed on. */
export type SignerRequest = { params: unknown[] } & (
  | { method: 'eth_requestAccounts' }
  | { method: 'eth_chainId' }
  | { method: 'wallet_switchEthereumChain'; chainId: bigint }
  | { method: 'personal_sign'; address: Address; bytes: Hex }
  | ({ method: 'eth_signTypedData_v4'; address: Address; primaryType: string } & TypedData)
)

const fields = v.record(v.string(), v.unknown())
const typedData = v.pipe(
  v.string(),
  v.parseJson(undefined, 'is not JSON'),
  v.object({
    domain: fields,
    types: v.record(v.string(), v.array(v.object({ name: v.string(), type: v.string() }))),
    primaryType: v.string(),
    message: fields,
  }),
)

/** @throws {ProviderError} For any other method, and for params that cannot be shown truthfully. */
export function parseSignerRequest(request: { method: string; params?: unknown }): SignerRequest {
  const { method, params } = checkRequest(request)
  switch (method) {
    case 'eth_requestAccounts':
    case 'eth_chainId':
      return { method, params: [] }
    case 'wallet_switchEthereumChain': {
      const [{ chainId }] = parse(v.tuple([v.object({ chainId: wire.quantity })]), params)
      return { method, chainId, params: [{ chainId: toQuantity(chainId) }] }
    }
    case 'personal_sign': {
      const [bytes, address] = parse(v.tuple([wire.hex, wire.address]), params)
      return { method, address, bytes, params: [bytes, address] }
    }
    case 'eth_signTypedData_v4': {
      const [address, given] = parse(v.tuple([wire.address, typedData]), params)
      const payload = signedPart(given)
      const { EIP712Domain: _, ...types } = payload.types
      return { ...payload, types, method, address, params: [address, JSON.stringify(payload)] }
    }
    default:
      throw new ProviderError(errorCodes.unsupportedMethod, `A signer window does not pass on ${method}.`)
  }
}

function parse<Schema extends v.GenericSchema>(schema: Schema, params: unknown): v.InferOutput<Schema> {
  const parsed = v.safeParse(schema, params)
  if (parsed.success) return parsed.output
  throw new ProviderError(errorCodes.invalidParams, `In params, ${wire.describeIssue(parsed.issues, 'the list')}.`)
}

/** Without the fields that the types leave out, which would be shown but not signed. */
function signedPart(given: v.InferOutput<typeof typedData>): TypedData & { primaryType: string } {
  const { EIP712Domain: _, ...types } = given.types
  try {
    const payload = TypedDataEncoder.getPayload(given.domain, types, given.message)
    if (payload.primaryType === given.primaryType) return payload
  } catch {}
  throw new ProviderError(errorCodes.invalidParams, 'The typed data does not match its own types.')
}
