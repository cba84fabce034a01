import { type RequestDraft, requestLimits } from 'sparekey/as2'
import { type Address, type Hex, zeroAddress } from 'sparekey/chain'
import { addressIn } from '../page/addressIn.ts'

export interface FormValues {
  documents: { name: string; hash: Hex }[]
  signers: { address: string; name: string }[]
  subject: string
  note: string
  label: string
  isOrdered: boolean
  /** As a `datetime-local` input gives it; empty for none. */
  deadline: string
}

/**
 * @param now The chain's time, in seconds.
 * @throws With a sentence that names the field.
 */
export function readForm(form: FormValues, now: number): Omit<RequestDraft, 'chainId' | 'requester'> {
  const { documents, isOrdered } = form
  if (documents.length === 0) throw new Error('Documents: add at least one.')
  const subject = within('Subject', form.subject, 200)
  if (!subject) throw new Error('Subject: say what this is about.')
  const label = form.label.trim()
  if (new TextEncoder().encode(label).length > requestLimits.labelBytes) {
    throw new Error(`Type of signature: shorten it to ${requestLimits.labelBytes} bytes.`)
  }

  const signers: { address: Address; name: string }[] = []
  for (const [place, typed] of form.signers.entries()) {
    if (!typed.address.trim() && !typed.name.trim()) continue
    const field = `Signer ${place + 1}`
    const address = readAddress(`${field} address`, typed.address)
    if (signers.some((earlier) => earlier.address === address)) throw new Error(`${field} address: it is listed twice.`)
    signers.push({ address, name: within(`${field} name`, typed.name, 200) })
  }
  if (signers.length === 0) throw new Error('Signer 1 address: say who should sign.')

  const expiresAt = form.deadline ? Math.floor(new Date(form.deadline).getTime() / 1000) : undefined
  if (expiresAt !== undefined && !(expiresAt > now)) throw new Error('Deadline: choose a time in the future, or none.')
  return { documents, signers, subject, note: within('Note', form.note, 2000), label, isOrdered, expiresAt }
}

function within(field: string, text: string, most: number): string {
  if (text.trim().length > most) throw new Error(`${field}: shorten it to ${most} characters.`)
  return text.trim()
}

function readAddress(field: string, text: string): Address {
  const address = addressIn(field, text)
  if (address === zeroAddress) throw new Error(`${field}: nobody can sign as the zero address.`)
  return address
}
