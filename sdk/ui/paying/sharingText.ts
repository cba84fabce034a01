import type { ActivityLine, OperationReview } from '../../wallet/index.ts'
import { formatFee, visible } from '../parts/text.ts'

/** For the line under the review's fee. */
export function sharingNote({ sharing }: OperationReview): string | undefined {
  if (!sharing?.chosen) return undefined
  if (sharing.chosen === 'shared') return 'Shared with others'
  return sharing.shared.state === 'unavailable' ? 'Goes alone: sharing is unavailable' : 'Goes alone'
}

/** Why the wallet asks again, unbidden, for an operation that was approved as a shared one. */
export function fallbackSentence(sharedFee: bigint, currency: string): string {
  return `The aggregator has not sent it. It can go alone instead, for the fee below in place of the ${formatFee(sharedFee, currency)} that you approved. Only one of the two can land. Reject to keep waiting.`
}

/** How an operation that was approved as a shared one has fared, for Activity. */
export function sharingStory({ sharing, outcome }: Pick<ActivityLine, 'sharing' | 'outcome'>): string | undefined {
  if (!sharing) return undefined
  const { state, host, reason } = sharing
  const why = reason ? ` ${visible(reason)}` : ''
  if (state === 'alone') return `Sent alone in the end.${outcome.state === 'pending' ? why : ''}`
  if (outcome.state === 'confirmed' || outcome.state === 'failed') return `Shared through ${host}`
  if (outcome.state !== 'pending') return undefined
  if (state === 'offered') return `Waiting at ${host} for others to share with`
  return state === 'failed' ? `Trying to send it alone.${why}` : `Still waiting for ${host}.${why}`
}
