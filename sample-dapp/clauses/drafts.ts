// What has been typed into the two forms, and the terms that it stands for.

import { type Signal, signal } from '@preact/signals'
import {
  attachPaymentCall,
  attachTimeCall,
  commitmentOf,
  hashPaymentTerms,
  hashTimeTerms,
  type NotaryCall,
  type PaymentTerms,
  type Salted,
  type TimeTerms,
  withSalt,
} from 'sparekey/as2'
import type { Hex } from 'sparekey/chain'
import { addressIn } from '../page/addressIn.ts'
import { inField } from '../page/inField.ts'
import { noRequest, secretNames } from './clauseSecrets.ts'
import { parseDates } from './typedDates.ts'
import { parseAmount, parseCount, parseHours } from './typedNumbers.ts'

type Fields<Name extends string> = Record<Name, Signal<string>>

export type ReceiverDraft = Fields<'account' | 'reference' | 'price'>
export type PaymentDraft = Fields<'checker' | 'firstDay' | 'lastDay' | 'periodDays' | 'unit' | 'decimals'> & {
  receivers: Signal<ReceiverDraft[]>
}
export type TimeDraft = Fields<'worker' | 'supervisor' | 'firstDay' | 'lastDay' | 'weeklyHours'>

export interface BuiltClauses {
  /** The hashes for the request to commit to. */
  payment?: Hex
  time?: Hex
  /** To be sent after the call that makes the request. */
  calls(requestId: Hex): NotaryCall[]
  /** For the envelope. */
  secrets: Record<string, Salted>
}

export function newReceiverDraft(): ReceiverDraft {
  return fields({ account: '', reference: '', price: '' })
}

export function newPaymentDraft(): PaymentDraft {
  const typed = fields({ checker: '', firstDay: '', lastDay: '', periodDays: '30', unit: '', decimals: '2' })
  return { ...typed, receivers: signal([newReceiverDraft()]) }
}

export function newTimeDraft(): TimeDraft {
  return fields({ worker: '', supervisor: '', firstDay: '', lastDay: '', weeklyHours: '' })
}

/** @throws A sentence that names the first bad field. */
export function buildClauses(paymentDraft?: PaymentDraft, timeDraft?: TimeDraft): BuiltClauses {
  const secrets: Record<string, Salted> = {}
  const attachers: ((requestId: Hex) => NotaryCall)[] = []
  const built: BuiltClauses = { secrets, calls: (requestId) => attachers.map((attach) => attach(requestId)) }
  if (paymentDraft) {
    inField('Payment clause', () => {
      const { terms, references } = readPayment(paymentDraft)
      built.payment = hashPaymentTerms(terms)
      attachers.push((requestId) => attachPaymentCall(requestId, terms))
      secrets[secretNames.paymentTerms] = withSalt(attachPaymentCall(noRequest, terms).data)
      for (const [receiver, reference] of references.entries()) secrets[secretNames.reference(receiver)] = reference
    })
  }
  if (timeDraft) {
    inField('Time clause', () => {
      const terms = readTime(timeDraft)
      built.time = hashTimeTerms(terms)
      attachers.push((requestId) => attachTimeCall(requestId, terms))
      secrets[secretNames.timeTerms] = withSalt(attachTimeCall(noRequest, terms).data)
    })
  }
  return built
}

/** Salts last as long as their text, so that building again for a second try gives the same terms. */
const salts = new WeakMap<ReceiverDraft, Salted>()

function saltedReference(draft: ReceiverDraft): Salted {
  const fresh = withSalt(draft.reference.value.trim())
  if (salts.get(draft)?.text !== fresh.text) salts.set(draft, fresh)
  return salts.get(draft) as Salted
}

function readPayment(draft: PaymentDraft): { terms: PaymentTerms; references: Salted[] } {
  const checker = addressIn('Checker', draft.checker.value)
  const dates = parseDates(draft.firstDay.value, draft.lastDay.value)
  const periodDays = inField('Period in days', () => parseCount(draft.periodDays.value))
  const decimals = Number(draft.decimals.value)
  const references: Salted[] = []
  const receivers = draft.receivers.value.map((receiver, place) => {
    const name = `Receiver ${place + 1}`
    const account = addressIn(`${name} address`, receiver.account.value)
    const reference = inField(`${name} reference`, () => saltedReference(receiver))
    const price = inField(`${name} price`, () => parseAmount(receiver.price.value, decimals))
    references.push(reference)
    return { account, price, referenceHash: commitmentOf(reference) }
  })
  const unit = draft.unit.value.trim().normalize()
  return { terms: { checker, ...dates, periodDays, unit, decimals, receivers }, references }
}

function readTime(draft: TimeDraft): TimeTerms {
  return {
    worker: addressIn('Worker', draft.worker.value),
    supervisor: addressIn('Supervisor', draft.supervisor.value),
    ...parseDates(draft.firstDay.value, draft.lastDay.value),
    weeklyMinutes: inField('Hours a week', () => parseHours(draft.weeklyHours.value)),
  }
}

function fields<Name extends string>(initial: Record<Name, string>): Fields<Name> {
  return Object.fromEntries(Object.entries(initial).map(([name, text]) => [name, signal(text)])) as Fields<Name>
}
