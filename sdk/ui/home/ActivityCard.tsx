import type { ComponentChildren, VNode } from 'preact'
import type { Site } from '../../provider/index.ts'
import { WithAmounts } from '../parts/Concealable.tsx'
import { formatMoment } from '../parts/deadline.ts'
import { Icon, type IconName } from '../parts/Icon.tsx'
import { SiteLabel } from '../parts/Identity.tsx'
import { visible } from '../parts/text.ts'

export const verdicts = {
  confirmed: 'Confirmed',
  failed: 'Failed',
  refused: 'Not sent',
  replaced: 'Replaced',
  cancelled: 'Cancelled',
}

interface ActivityCardProps {
  icon: IconName
  title: string
  status?: ComponentChildren
  site?: Site
  /** In milliseconds since 1970. */
  time: number
  /** Follows the time. */
  note?: string | false
  reason?: string | false
  children?: ComponentChildren
}

/** The look of a row, whether this browser or the chain tells of it. */
export function ActivityCard({ icon, title, status, site, time, note, reason, children }: ActivityCardProps): VNode {
  return (
    <li class="row top">
      <span class="badge">
        <Icon name={icon} />
      </span>
      <div class="lines">
        <span class="row spread top">
          <strong>
            <WithAmounts text={title} />
          </strong>
          {status}
        </span>
        {site && (
          <small>
            <SiteLabel site={site} />
          </small>
        )}
        <small>
          {formatMoment(time)}
          {note && <WithAmounts text={` · ${note}`} />}
        </small>
        {reason && <small class="trouble">{visible(reason)}</small>}
        {children}
      </div>
    </li>
  )
}

export function Verdict({ state }: { state: keyof typeof verdicts }): VNode {
  return <span class={`tag ${state}`}>{verdicts[state]}</span>
}
