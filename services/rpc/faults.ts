import { RpcError, TransportError } from '../../sdk/chain/index.ts'

/** JSON-RPC's own, and ERC-7769's. */
export const codes = {
  notJson: -32700,
  badRequest: -32600,
  noSuchMethod: -32601,
  badInput: -32602,
  internal: -32603,
  rejectedByEntryPoint: -32500,
  rejectedByPaymaster: -32501,
  expiresSoon: -32503,
  limited: -32504,
  wrongSignature: -32507,
  paymasterDepositLow: -32508,
  callReverts: -32521,
} as const

/** What errors call a service, and the servers that it depends on. */
export type Service = { name: string; upstream: string }

/** An error whose code and message are meant for the caller. An `RpcError` is the node's or the bundler's. */
export class Fault extends Error {
  override readonly name: string = 'Fault'
  readonly code: number
  readonly data: unknown

  constructor(code: number, message: string, data?: unknown) {
    super(message)
    this.code = code
    this.data = data
  }
}

export class RateLimited extends Fault {
  override readonly name = 'RateLimited'
  readonly retryAfterSeconds: number

  constructor(subject: string, retryAfterSeconds: number) {
    super(codes.limited, `Too many requests for this ${subject}. Try again in ${retryAfterSeconds} s.`)
    this.retryAfterSeconds = retryAfterSeconds
  }
}

/** @param complaint Begins with the field's name. */
export function badInput(complaint: string): Fault {
  return new Fault(codes.badInput, `${complaint}.`)
}

/** What the caller is told. An unforeseen error may hold a URL or a query, so only the operator sees that. */
export function faultOf(error: unknown, { name, upstream }: Service): Fault {
  if (error instanceof Fault) return error
  const isUpstream = error instanceof TransportError || error instanceof RpcError
  const fault = isUpstream ? `cannot reach its ${upstream}` : 'failed'
  return new Fault(codes.internal, `The ${name} ${fault}. Try again later.`)
}
