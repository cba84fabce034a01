import type { VNode } from 'preact'
import type { Activity } from './fileCheck.ts'

interface Props {
  activity: Activity | undefined
  fileSize: number
  signed: boolean
}

/** Stays in the page when idle: screen readers announce changes only in a region that was already there. */
export function ActivityBar({ activity, fileSize, signed }: Props): VNode {
  const outcome = signed ? 'Your signature is recorded.' : ''
  return (
    <div class="activity" data-empty={!activity && !signed}>
      <p role="status">{activity ? describe(activity) : outcome}</p>
      {activity?.step === 'hashing' && (
        <progress aria-label="Hashing" max={Math.max(fileSize, 1)} value={activity.bytesHashed} />
      )}
      {activity && activity.step !== 'hashing' && <progress aria-label="Waiting" />}
    </div>
  )
}

function describe(activity: Activity): string {
  switch (activity.step) {
    case 'hashing':
      return 'Hashing the file in your browser…'
    case 'reading':
      return 'Looking for signatures…'
    case 'connecting':
      return `Connecting to ${activity.walletName}…`
    case 'approving':
      return `Waiting for ${activity.walletName} to get your approval and send the signature…`
    case 'confirming':
      return 'Confirming the record on chain…'
  }
}
