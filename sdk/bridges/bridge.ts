import type { ErrorPayload } from '../protocol/index.ts'
import type { ProviderRequest } from '../provider/index.ts'

export type RequestId = string | number

/** A request in its protocol's envelope. Only the id is checked yet. */
export interface Envelope {
  id: RequestId
  method: unknown
  params: unknown
}

export type Outcome = { result: unknown } | { error: ErrorPayload }

/** The page in the frame, and its line to the wallet. */
export interface Page {
  /** From the browser. */
  origin: string
  /** An EIP-1193 request in the page's name. */
  ask(method: string, params?: unknown): Promise<unknown>
  /** Reaches the frame only while it is at `origin`. */
  post(message: object): void
}

/** One page's use of a bridge. */
export interface Translator {
  /** Resolves with JSON. */
  answer(request: ProviderRequest): Promise<unknown>
  /** Gets the wallet's EIP-1193 events. */
  hear(name: string, data: unknown): void
}

/** Another wallet's protocol for framed dapps, translated into EIP-1193. */
export interface Bridge {
  /** Undefined if `data` is not a request of this protocol. */
  parse(data: unknown): Envelope | undefined
  toReply(id: RequestId, outcome: Outcome): object
  open(page: Page): Translator
}

export function isRequestId(id: unknown): id is RequestId {
  return typeof id === 'string' ? id.length <= 128 : Number.isFinite(id)
}
