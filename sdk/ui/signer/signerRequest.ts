import * as v from 'valibot'
import { type Address, type Hex, toQuantity } from '../../chain/index.ts'
import * as wire from '../../chain/wire.ts'
import type { TypedData } from '../../keys/index.ts'
import { keyScale, parseTypedData } from '../../keys/typedData/parseTypedData.ts'
import { checkRequest } from '../../provider/checkRequest.ts'
import { errorCodes, ProviderError } from '../../provider/index.ts'

/** All that a signer window does. `params` is rebuilt from what is shown, so nothing unseen is passed on. */
export type SignerRequest = { params: unknown[] } & (
  | { method: 'eth_requestAccounts' }
  | { method: 'eth_chainId' }
  | { method: 'wallet_switchEthereumChain'; chainId: bigint }
  | { method: 'personal_sign'; address: Address; bytes: Hex }
  | ({ method: 'eth_signTypedData_v4'; address: Address } & Required<TypedData>)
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
      const [address, given] = parse(v.tuple([wire.address, v.string()]), params)
      const payload = parseTypedData(given, keyScale)
      return { ...payload, method, address, params: [address, JSON.stringify(payload)] }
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
