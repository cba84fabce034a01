export type PaymasterErrorKind =
  /** It will not pay for this operation, or not in this way. */
  | 'refused'
  /** It is limiting requests. */
  | 'limited'
  | 'unreachable'
  /** Its answer is malformed, or is not what was asked for. */
  | 'badAnswer'
  /** It finds the operation out of date, and a new one may do. */
  | 'expired'
  /** The charge would be above the offer or the caller's cap. */
  | 'overpriced'
  /** The account holds too little of the token. */
  | 'balance'
  /** The paymaster may take too little of the token to be paid before. */
  | 'allowance'

/** The fee cannot be paid through the paymaster. The message is a sentence, and never holds an API key. */
export class PaymasterError extends Error {
  override readonly name = 'PaymasterError'
  readonly kind: PaymasterErrorKind
  /** The JSON-RPC code or HTTP status, if the paymaster refused with one. */
  readonly code?: number

  constructor(kind: PaymasterErrorKind, message: string, code?: number) {
    super(message)
    this.kind = kind
    this.code = code
  }
}
