import { useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import type { Address } from '../../chain/index.ts'
import type { UnlockedState } from '../../wallet/index.ts'
import { TaskButton } from '../parts/Button.tsx'
import { Field } from '../parts/Field.tsx'
import { FormScreen } from '../parts/FormScreen.tsx'
import { Fact } from '../parts/Identity.tsx'
import { useCommands } from '../shell.ts'
import { Consent } from './Consent.tsx'
import { RecipientField } from './RecipientField.tsx'
import { useRecipient } from './useRecipient.ts'

interface ContactFormProps {
  state: UnlockedState
  /** A contact's, to edit it, or one to save. */
  address?: Address
  onBack(): void
}

export function ContactForm({ state, address: given, onBack }: ContactFormProps): VNode {
  const { saveContact, removeContact } = useCommands()
  const contact = state.contacts.find(({ address }) => address === given)
  const name = useSignal(contact?.name ?? '')
  const text = useSignal<string>(given ?? '')
  const check = useRecipient(state, text.value)
  const { address, known, hazard } = check.value ?? {}
  // Saving an address ends the warnings about it, so this is the last one.
  const isSuspect = !contact && hazard?.type === 'lookAlike'
  const accepted = useSignal<Address | undefined>(undefined)

  async function save(): Promise<void> {
    if (!contact && known?.source === 'contact') throw new Error(`That address is saved already, as ${known.name}.`)
    await saveContact(address as Address, name.value)
    onBack()
  }

  const disabled = !address || (isSuspect && accepted.value !== address)
  return (
    <FormScreen
      title={contact ? 'Edit contact' : 'Add a contact'}
      action="Save"
      submit={save}
      onBack={onBack}
      disabled={disabled}
    >
      <Field label="Name" value={name} focus />
      {contact ? (
        <>
          <div class="card">
            <Fact label="Address" value={contact.address} copy />
          </div>
          <TaskButton work={() => removeContact(contact.address).then(onBack)}>Remove this contact</TaskButton>
        </>
      ) : (
        <RecipientField
          label="Address"
          hint="Or an ENS name, whose address of today is saved."
          text={text}
          check={check}
        />
      )}
      {isSuspect && (
        <Consent
          given={accepted.value === address}
          onChange={(isGiven) => {
            accepted.value = isGiven ? address : undefined
          }}
        >
          I have checked this address, and want no more warnings about it
        </Consent>
      )}
    </FormScreen>
  )
}
