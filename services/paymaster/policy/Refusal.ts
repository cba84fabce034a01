import type { Refusal as LedgerRefusal } from '../ledger/index.ts'

/** What a refusal is counted under. */
export type RefusalKind = 'policy' | 'rate' | 'funds' | 'callback' | 'callbackLimit' | LedgerRefusal['kind']

/** The request is well formed and will not be served. The message is for the account's user. */
export class Refusal extends Error {
  override readonly name = 'Refusal'
  readonly kind: RefusalKind

  constructor(kind: RefusalKind, message: string, options?: ErrorOptions) {
    super(message, options)
    this.kind = kind
  }
}
