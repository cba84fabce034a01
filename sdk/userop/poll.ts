import { sleep } from '../chain/sleep.ts'

/** No receipt came in time. The operation may still land. */
export class OperationTimeoutError extends Error {
  override readonly name = 'OperationTimeoutError'
}

/**
 * Repeats `look` until it finds something, and outlasts its faults.
 * @throws {OperationTimeoutError} With `message` and the last fault, once `deadline` has passed.
 */
export async function poll<Found>(
  look: () => Promise<Found | false | null | undefined>,
  deadline: number,
  message: string,
): Promise<Found> {
  // A local chain answers in under 100 ms, a public one in seconds.
  for (let pauseMs = 50; ; pauseMs = Math.min(pauseMs * 1.5, 2000)) {
    let fault: Error | undefined
    try {
      const found = await look()
      if (found) return found
    } catch (error) {
      fault = error as Error
    }
    if (Date.now() >= deadline) {
      throw new OperationTimeoutError(fault ? `${message} ${fault.message}` : message, { cause: fault })
    }
    await sleep(pauseMs)
  }
}
