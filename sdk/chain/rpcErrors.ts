/** The server refused the request. If it did so by an HTTP status alone, such as 401 or 413, that is the code. */
export class RpcError extends Error {
  override readonly name: string = 'RpcError'
  readonly code: number
  readonly data: unknown

  constructor({ code, message, data }: { code: number; message: string; data?: unknown }, options?: ErrorOptions) {
    super(message, options)
    this.code = code
    this.data = data
  }
}

/** No usable answer came. The server may still have acted on the request. */
export class TransportError extends Error {
  override readonly name = 'TransportError'
}

/** Whether the node ran the call and it failed. Its other refusals, such as a rate limit, say nothing of the call. */
export function isRevert(error: unknown): boolean {
  if (!(error instanceof RpcError)) return false
  return error.code === 3 || /revert|invalid (fe)?opcode|invalid jump|out ?of ?gas|VM e/i.test(error.message)
}
