import { useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import {
  checkPaymentCall,
  type NotaryCall,
  type PageRange,
  type PaymentCheck,
  type PaymentResult,
  type PaymentTerms,
  paymentPeriodDates,
  paymentResults,
  readPaymentChecks,
} from 'sparekey/as2'
import { Field } from '../page/Field.tsx'
import { inField } from '../page/inField.ts'
import { formatTime, visible } from '../page/text.ts'
import { ClauseAction } from './ClauseAction.tsx'
import { capitalised, formatDates, formatDay, formatNumber } from './clauseText.ts'
import { ExportCsv } from './ExportCsv.tsx'
import { isConnectedAs, type RecordsProps } from './recordsProps.ts'
import { Table } from './Table.tsx'
import { daySeconds } from './typedDates.ts'
import { parseAmount } from './typedNumbers.ts'
import { usePaged } from './usePaged.tsx'

type Props = RecordsProps<PaymentTerms> & { references: (string | undefined)[] }

const tones: Partial<Record<PaymentResult, string>> = { paid: 'good', overpaid: 'bad', 'partly paid': 'bad' }
const csvHeader = [
  'Period',
  'First day',
  'Last day',
  'Receiver',
  'Reference',
  'Unit',
  'Price',
  'Result',
  'Received',
  'Checked at',
]

export function PaymentChecks(props: Props): VNode {
  const { dapp, requestId, terms, references } = props
  const read = (range: PageRange): ReturnType<typeof readPaymentChecks> =>
    readPaymentChecks(dapp.node, requestId, range)
  const current = Math.floor((Date.now() / 1000 - terms.start) / (terms.periodDays * daySeconds))
  const { items, footer } = usePaged(dapp, { subject: requestId, noun: 'periods', size: 12, read, around: current + 1 })
  const periods = items?.map((checks) => (checks[0] as PaymentCheck).period)

  function toCell({ result, amount }: PaymentCheck): VNode {
    return (
      <>
        <span class={`tag ${tones[result] ?? ''}`}>{capitalised(result)}</span>
        {amount > 0n && <p>{formatNumber(amount, terms.decimals)}</p>}
      </>
    )
  }

  function toCsvRow({ period, receiver, result, amount, time }: PaymentCheck & { time: number }): (string | number)[] {
    const { start, end } = paymentPeriodDates(terms, period)
    const { account, price } = terms.receivers[receiver] as PaymentTerms['receivers'][number]
    const [due, received] = [formatNumber(price, terms.decimals), formatNumber(amount, terms.decimals)]
    const about = [period + 1, formatDay(start), formatDay(end - 1), account, references[receiver] ?? '']
    return [...about, terms.unit, due, result, received, time > 0 ? formatTime(time) : '']
  }

  return (
    <div class="clause-part">
      <h3>Checks</h3>
      <p class="quiet">Each is the checker's word. Amounts are in {visible(terms.unit)}.</p>
      {items && (
        <Table
          label="Payment checks"
          header={['Period', ...terms.receivers.map((_, place) => `Receiver ${place + 1}`)]}
          rows={items.map((checks) => [periodName(terms, (checks[0] as PaymentCheck).period), ...checks.map(toCell)])}
        />
      )}
      {footer}
      {!isConnectedAs(dapp, terms.checker) ? (
        <p class="quiet">To record a check, connect the checker's account.</p>
      ) : (
        periods && <CheckForm {...props} periods={periods} />
      )}
      <ExportCsv
        noun="checks"
        fileName={`payment-checks-${requestId.slice(2, 10)}.csv`}
        read={read}
        header={csvHeader}
        rowsOf={(checks) => checks.map(toCsvRow)}
      />
    </div>
  )
}

/** For one of the periods on show. */
function CheckForm({ dapp, requestId, terms, references, periods }: Props & { periods: number[] }): VNode {
  const [period, receiver, result, amount] = [useSignal(''), useSignal('0'), useSignal('paid'), useSignal('')]
  const asksAmount = result.value === 'overpaid' || result.value === 'partly paid'

  function call(): NotaryCall {
    if (!periods.some((shown) => `${shown}` === period.value)) throw new Error('Period: choose one.')
    const { price } = terms.receivers[Number(receiver.value)] as PaymentTerms['receivers'][number]
    const typed = asksAmount ? inField('Amount received', () => parseAmount(amount.value, terms.decimals)) : 0n
    return checkPaymentCall(requestId, {
      period: Number(period.value),
      receiver: Number(receiver.value),
      result: result.value as PaymentResult,
      amount: result.value === 'paid' ? price : typed,
    })
  }

  const periodOptions = periods.map((shown) => [`${shown}`, periodName(terms, shown)] as const)
  const receiverOptions = terms.receivers.map(({ account }, place) => {
    return [`${place}`, `${place + 1}: ${visible(references[place] || account).slice(0, 60)}`] as const
  })
  return (
    <fieldset class="clause-fields">
      <legend>Record a check</legend>
      <div class="row">
        <Field label="Period" value={period} options={[['', 'Choose one'], ...periodOptions]} />
        <Field label="Receiver" value={receiver} options={receiverOptions} />
      </div>
      <div class="row">
        <Field label="Result" value={result} options={paymentResults.map((name) => [name, capitalised(name)])} />
        {asksAmount && (
          <Field
            label="Amount received"
            value={amount}
            hint={`In ${visible(terms.unit)}: all that came for the period.`}
          />
        )}
      </div>
      <ClauseAction dapp={dapp} primary call={call}>
        Record the check
      </ClauseAction>
    </fieldset>
  )
}

function periodName(terms: PaymentTerms, period: number): string {
  return `${period + 1}: ${formatDates(paymentPeriodDates(terms, period))}`
}
