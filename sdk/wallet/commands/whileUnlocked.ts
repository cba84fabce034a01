import type { Context } from '../context.ts'

/** A command that rejects while the wallet is locked. */
export function whileUnlocked<Args extends unknown[], Result>(
  { keyring }: Context,
  command: (...args: Args) => Result | Promise<Result>,
): (...args: Args) => Promise<Result> {
  return async (...args) => {
    keyring.refuseIfLocked()
    return command(...args)
  }
}
