import type { ComponentChildren, VNode } from 'preact'
import { type PaymentEvent, type PaymentTerms, paymentPeriodDates, walkPaymentTrail } from 'sparekey/as2'
import { formatDates, formatMoney } from './clauseText.ts'
import { PaymentChecks } from './PaymentChecks.tsx'
import { PaymentFigures } from './PaymentFigures.tsx'
import type { RecordsProps } from './recordsProps.ts'
import { Trail } from './Trail.tsx'

export function PaymentRecords(props: RecordsProps<PaymentTerms> & { references: (string | undefined)[] }): VNode {
  const { dapp, requestId, terms } = props

  function describe(event: PaymentEvent): ComponentChildren {
    if (event.type === 'attached') return ['The terms were attached by ', <code key="by">{event.by}</code>]
    const { period, receiver, result, amount } = event
    const dates = formatDates(paymentPeriodDates(terms, period))
    const sum = amount > 0n ? `, ${formatMoney(amount, terms)}` : ''
    return `Period ${period + 1} (${dates}), receiver ${receiver + 1}: ${result}${sum}`
  }

  return (
    <>
      <PaymentChecks {...props} />
      <PaymentFigures {...props} />
      <Trail dapp={dapp} subject={requestId} walk={() => walkPaymentTrail(dapp.node, requestId)} describe={describe} />
    </>
  )
}
