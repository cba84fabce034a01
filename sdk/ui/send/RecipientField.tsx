import type { Signal } from '@preact/signals'
import type { VNode } from 'preact'
import type { Address } from '../../chain/index.ts'
import { Field } from '../parts/Field.tsx'
import { AccountLabel, Fact } from '../parts/Identity.tsx'
import { Alert, Progress } from '../parts/Notice.tsx'
import { visible } from '../parts/text.ts'
import { HazardNotice } from './HazardNotice.tsx'
import type { RecipientCheck } from './useRecipient.ts'

const maxSuggestions = 4
const standings = { account: 'Your account', contact: 'Your contact', payee: 'Paid before', list: undefined }

interface RecipientFieldProps {
  label: string
  hint: string
  text: Signal<string>
  check: RecipientCheck
  offered?: readonly { address: Address; name: string }[]
}

export function RecipientField({ label, hint, text, check, offered = [] }: RecipientFieldProps): VNode {
  const typed = text.value.trim().toLowerCase()
  // By name only. Completing an address from its first digits is the habit that look-alikes feed on.
  const matches = check.value ? [] : offered.filter(({ name }) => name.toLowerCase().includes(typed))
  const { address, name, known, hazard } = check.value ?? {}
  const standing = known && standings[known.source]
  const about = [name, [standing ?? 'New address', known?.name].filter(Boolean).join(' ')].filter(Boolean).join(' · ')
  return (
    <>
      <Field label={label} value={text} hint={typed ? undefined : hint} />
      {matches.length > 0 && (
        <div class="list">
          {matches.slice(0, maxSuggestions).map((match) => (
            <button
              key={match.address}
              type="button"
              class="row menu-item"
              onClick={() => {
                text.value = match.address
              }}
            >
              <AccountLabel account={match} />
            </button>
          ))}
        </div>
      )}
      {matches.length === 0 && typed && check.stale && <Progress>Checking</Progress>}
      {matches.length === 0 && <Alert>{check.error}</Alert>}
      <div class="contents" role="status">
        {address && hazard?.type !== 'lookAlike' && (
          <div class="card">
            <Fact label={name ? about : visible(about)} value={address} />
          </div>
        )}
        {address && name && hazard?.type === 'lookAlike' && <small>{name} leads to this address:</small>}
        {address && hazard && <HazardNotice address={address} hazard={hazard} />}
      </div>
    </>
  )
}
