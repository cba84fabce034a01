import { accountContract } from '../../account/index.ts'
import { type Hex, RpcError } from '../../chain/index.ts'
import { classifyOperationError, explainOperationError } from '../../userop/index.ts'
import { revertDataIn } from '../../userop/revertReason.ts'

const maxReasonLength = 200

/** The account's errors that a user can meet. */
const accountErrors: Record<string, string> = {
  CallNotGranted: 'the session key may not make this call',
  DelayNotShorter: 'another recovery is running, with a delay as short or shorter',
  DifferentNewOwner: 'the recovery was replaced or has ended',
  FeeAllowanceExceeded: "the fee is more than is left of this recoverer's allowance",
  Frozen: 'a recovery is running, so the account is frozen',
  InvalidTerms: "the session key's expiry has passed",
  LimitExceeded: "it is more than is left of the session key's limit",
  NoRecovery: 'no recovery is running',
  NotARecoverer: 'the key is not a recoverer',
  PaymasterNotListed: 'the owner has not let recoverers and session keys use this paymaster',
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
  // The SDK knows no account's errors, so it cannot word them.
  const data = revertDataIn(error)
  const isRevert = classifyOperationError(error) === 'reverts' || error.message.includes('AA23')
  return isRevert && data ? `This would fail: ${explainRevert(data)}.` : explainOperationError(error)
}

function shorten(text: string): string {
  return text.length > maxReasonLength ? `${text.slice(0, maxReasonLength)}…` : text
}
