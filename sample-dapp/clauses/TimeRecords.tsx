import type { ComponentChildren, VNode } from 'preact'
import { type TimeEvent, type TimeTerms, walkTimeTrail } from 'sparekey/as2'
import { visible } from '../page/text.ts'
import { formatWorked } from './clauseText.ts'
import type { RecordsProps } from './recordsProps.ts'
import { TimeEntries } from './TimeEntries.tsx'
import { TimeTotals } from './TimeTotals.tsx'
import { Trail } from './Trail.tsx'

export function TimeRecords(props: RecordsProps<TimeTerms>): VNode {
  const { dapp, requestId } = props
  return (
    <>
      <TimeEntries {...props} />
      <TimeTotals {...props} />
      <Trail dapp={dapp} subject={requestId} walk={() => walkTimeTrail(dapp.node, requestId)} describe={describe} />
    </>
  )
}

function describe(event: TimeEvent): ComponentChildren {
  switch (event.type) {
    case 'attached':
      return ['The terms were attached by ', <code key="by">{event.by}</code>]
    case 'logged':
      return `The worker logged entry ${event.entry + 1}: ${formatWorked(event)}, source “${visible(event.source)}”`
    case 'corrected':
      return `The supervisor corrected entry ${event.entry + 1} to ${formatWorked(event)}`
    case 'voided':
      return `The supervisor voided entry ${event.entry + 1}`
  }
}
