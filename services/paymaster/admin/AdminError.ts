/** A refusal that the admin may read. */
export class AdminError extends Error {
  override readonly name = 'AdminError'
  readonly status: number
  /** The path of the field at fault. */
  readonly field?: string
  readonly retryAfterSeconds?: number

  constructor(status: number, message: string, details: { field?: string; retryAfterSeconds?: number } = {}) {
    super(message)
    this.status = status
    this.field = details.field
    this.retryAfterSeconds = details.retryAfterSeconds
  }
}
