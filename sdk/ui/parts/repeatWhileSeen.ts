/**
 * Runs `step` after `delayMs`, and again after the milliseconds that it resolves with, if any. A hidden page waits
 * until it is shown, unless that is 0: a long search goes on while the user looks elsewhere.
 * @param step Never rejects. `isWanted` turns false once the returned function has stopped the repeating.
 */
export function repeatWhileSeen(
  step: (isWanted: () => boolean) => Promise<number | undefined>,
  delayMs = 0,
): () => void {
  const stopped = new AbortController()
  const { signal } = stopped
  async function run(): Promise<void> {
    if (signal.aborted) return
    const waitMs = await step(() => !signal.aborted)
    if (waitMs === 0) void run()
    else if (waitMs !== undefined) setTimeout(runWhenSeen, waitMs)
  }
  function runWhenSeen(): void {
    if (document.hidden) document.addEventListener('visibilitychange', run, { once: true, signal })
    else void run()
  }
  if (delayMs > 0) setTimeout(run, delayMs)
  else void run()
  return () => stopped.abort()
}
