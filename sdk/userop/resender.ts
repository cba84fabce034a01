import type { RpcError } from '../chain/index.ts'
import { classifyOperationError } from './classifyError.ts'
import type { Operation } from './operation.ts'
import type { Route } from './route.ts'
import { sendOperation } from './send.ts'

const firstResendMs = 2000
const longestResendMs = 30_000

/**
 * A function to call at each poll. It sends the operation again at growing intervals, in case the bundler never got
 * it or has forgotten it, and gives the refusal if the bundler has just refused it for a fault of its own.
 */
export function resender(
  route: Route,
  operation: Operation,
  firstMs = firstResendMs,
): () => Promise<RpcError | undefined> {
  let intervalMs = firstResendMs
  let dueAt = Date.now() + firstMs
  return async () => {
    if (Date.now() < dueAt) return undefined
    const error = await sendOperation(route, operation).catch((refusal: unknown) => refusal)
    intervalMs = Math.min(intervalMs * 2, longestResendMs)
    dueAt = Date.now() + intervalMs
    const isHarmless = ['other', 'nonceHeld', 'nonceUsed'].includes(classifyOperationError(error))
    return isHarmless ? undefined : (error as RpcError)
  }
}
