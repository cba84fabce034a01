/** Prints what went wrong, with its stack and causes only if SPAREKEY_DEBUG is set, and fails the process. */
export function reportFailure(error: unknown): void {
  console.error(error instanceof Error && !process.env.SPAREKEY_DEBUG ? error.message : error)
  process.exitCode = 1
}
