import type { ErrorPayload } from './messages.ts'

/** The codes of EIP-1193 and JSON-RPC. */
export const errorCodes = {
  rejected: 4001,
  unauthorized: 4100,
  unsupportedMethod: 4200,
  disconnected: 4900,
  alreadyPending: -32002,
  limitExceeded: -32005,
  unsupportedVersion: -32006,
  invalidRequest: -32600,
  invalidParams: -32602,
  internal: -32603,
} as const

/** An error whose code, message and data are meant for the dapp. */
export class ProviderError extends Error {
  override readonly name = 'ProviderError'
  readonly code: number
  readonly data: unknown

  constructor(code: number, message: string, data?: unknown) {
    super(message)
    this.code = code
    this.data = data
  }
}

/** What a dapp may learn of an error. One without a code was not written for it, and could hold anything. */
export function toErrorPayload(error: unknown): ErrorPayload {
  const { code, message, data } = Object(error) as Partial<ErrorPayload>
  if (!Number.isSafeInteger(code) || typeof message !== 'string') {
    return { code: errorCodes.internal, message: 'The wallet met an internal error.' }
  }
  return { code: code as number, message, ...(data !== undefined && { data }) }
}
