import type { Address, Hex, Log, NodeClient } from '../../chain/index.ts'
import { type Linked, type TrailPlace, walkTrail } from '../trail.ts'
import { paymentClausesAddress, timeClausesAddress } from './contracts.generated.ts'
import { fromLabel } from './label.ts'
import { type PaymentCheck, type PaymentResult, paymentResults } from './paymentChecks.ts'
import { payments } from './paymentTerms.ts'
import type { WorkedTime } from './timeEntries.ts'
import { times } from './timeTerms.ts'

type Attached = { type: 'attached'; by: Address }
export type PaymentEvent = Attached | ({ type: 'checked' } & PaymentCheck)
export type TimeEvent =
  | Attached
  | ({ type: 'logged'; entry: number; source: string } & WorkedTime)
  | ({ type: 'corrected'; entry: number } & WorkedTime)
  | { type: 'voided'; entry: number }

/** A payment clause's events, newest first. Stop early to read only the latest. */
export async function* walkPaymentTrail(node: NodeClient, requestId: Hex): AsyncGenerator<PaymentEvent & TrailPlace> {
  const [, changedAt] = await payments.read(node, paymentClausesAddress, 'termsOf', [requestId])
  const filter = { address: paymentClausesAddress, topics: [null, requestId] }
  yield* walkTrail(node, { filter, changedAt, decode: toPaymentEvent })
}

/** A time clause's events, newest first. Stop early to read only the latest. */
export async function* walkTimeTrail(node: NodeClient, requestId: Hex): AsyncGenerator<TimeEvent & TrailPlace> {
  const [, changedAt] = await times.read(node, timeClausesAddress, 'termsOf', [requestId])
  const filter = { address: timeClausesAddress, topics: [null, requestId] }
  yield* walkTrail(node, { filter, changedAt, decode: toTimeEvent })
}

function toPaymentEvent(log: Log): Linked<PaymentEvent> {
  const checked = payments.decodeEvent('Checked', log)
  if (!checked) return toAttached(log)
  const { period, receiver, amount, previousAt } = checked
  const result = paymentResults[checked.result] as PaymentResult
  return [{ type: 'checked', period, receiver, result, amount }, previousAt]
}

function toTimeEvent(log: Log): Linked<TimeEvent> {
  const logged = times.decodeEvent('Logged', log)
  if (logged) {
    const { entry, start, end, source, previousAt } = logged
    return [{ type: 'logged', entry, start, end, source: fromLabel(source) }, previousAt]
  }
  const corrected = times.decodeEvent('Corrected', log)
  if (corrected) {
    const { entry, start, end, previousAt } = corrected
    return [{ type: 'corrected', entry, start, end }, previousAt]
  }
  const voided = times.decodeEvent('Voided', log)
  return voided ? [{ type: 'voided', entry: voided.entry }, voided.previousAt] : toAttached(log)
}

/** Both contracts inherit this event. */
function toAttached(log: Log): Linked<Attached> {
  const attached = times.decodeEvent('Attached', log)
  if (!attached) throw new Error('The node gave an event that no clause has. Try another node.')
  return [{ type: 'attached', by: attached.by }, 0]
}
