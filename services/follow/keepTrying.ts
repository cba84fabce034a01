import { setTimeout } from 'node:timers/promises'

export type Patience = {
  /** The first pause after a failure. It doubles, up to `longestPauseMs`. */
  intervalMs: number
  /** A minute by default. */
  longestPauseMs?: number
  signal: AbortSignal
  warn(sentence: string): void
  /** The words for a fault. Its message by default. */
  describe?(error: Error): string
}

/** Repeats `task` until it succeeds, telling each new fault once. Gives undefined if it is aborted first. */
export async function keepTrying<Result>(
  task: () => Promise<Result>,
  { intervalMs, longestPauseMs = 60_000, signal, warn, describe, recovered }: Patience & { recovered: string },
): Promise<Result | undefined> {
  let fault: string | undefined
  for (let pauseMs = intervalMs; !signal.aborted; pauseMs *= 2) {
    try {
      const result = await task()
      if (fault) warn(recovered)
      return result
    } catch (error) {
      if (signal.aborted) break
      const message = describe?.(error as Error) ?? (error as Error).message
      if (message !== fault) warn(`${message.replace(/\.$/, '')}. Trying again.`)
      fault = message
      await pause(Math.min(pauseMs, longestPauseMs), signal)
    }
  }
  return undefined
}

/** Ends early, without an error, when aborted. */
export function pause(ms: number, signal: AbortSignal): Promise<void> {
  return setTimeout(ms, undefined, { signal }).catch(() => {})
}
