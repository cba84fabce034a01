import { accountContract } from '../../account/index.ts'
import { type Hex, RpcError } from '../../chain/index.ts'

const maxReasonLength = 200

/** The account's errors that a user can meet. */
const accountErrors: Record<string, string> = {
  DelayNotShorter: 'another recovery is running, with a delay as short or shorter',
  DifferentNewOwner: 'the recovery was replaced or has ended',
  FeeAllowanceExceeded: "the fee is more than is left of this recoverer's allowance",
  Frozen: 'a recovery is running, so the account is frozen',
  NoRecovery: 'no recovery is running',
  NotARecoverer: 'the key is not a recoverer',
  RecoveryNotReady: "by the latest block's time, the delay is not over yet",
}

/** Why a call reverted, in the contract's own words where it gave any. */
export function explainRevert(data: Hex | undefined): string {
  if (!data || data === '0x') return 'the contract gave no reason'
  const reason = accountContract.describeRevert(data) ?? `error ${data.slice(0, 10)}`
  return Object.entries(accountErrors).find(([name]) => reason.startsWith(`${name}(`))?.[1] ?? shorten(reason)
}

/** A sentence for the user about an operation that could not be prepared or sent. */
export function explainFailure(error: unknown): string {
  if (!(error instanceof RpcError)) return (error as Error).message
  // A node's code for a revert, a bundler's for one in the call, and the EntryPoint's for one in validation.
  if (error.code === 3 || error.code === -32521 || error.message.includes('AA23')) {
    const [data] = `${error.data ?? ''} ${error.message}`.match(/0x[0-9a-f]*/i) ?? []
    return `This would fail: ${explainRevert(data as Hex | undefined)}.`
  }
  return `The network refused the operation: ${shorten(error.message)}`
}

function shorten(text: string): string {
  return text.length > maxReasonLength ? `${text.slice(0, maxReasonLength)}…` : text
}
