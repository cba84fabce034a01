import { useSignal } from '@preact/signals'
import type { ComponentChildren, VNode } from 'preact'
import { type Address, parseAddress, zeroAddress } from '../../chain/index.ts'
import { Field } from '../parts/Field.tsx'
import { FormScreen } from '../parts/FormScreen.tsx'

interface FormProps<Value> {
  title: string
  onValue(value: Value): unknown
  onBack(): void
  children: ComponentChildren
}

export function KeyIdForm({ title, onValue, onBack, children }: FormProps<Address>): VNode {
  const text = useSignal('')
  function submit(): unknown {
    const id = parseAddress(text.value)
    if (id === zeroAddress) throw new Error('The zero address cannot be used: nobody has its key.')
    return onValue(id)
  }
  return (
    <FormScreen title={title} action="Continue" onBack={onBack} submit={submit}>
      <Field label="Key id" value={text} hint="0x and 40 hex digits" focus />
      {children}
    </FormScreen>
  )
}

export function PaperForm({ title, onValue, onBack, children }: FormProps<string>): VNode {
  const phrase = useSignal('')
  return (
    <FormScreen title={title} action="Continue" onBack={onBack} submit={() => onValue(phrase.value)}>
      <p class="muted">{children}</p>
      <Field
        label="Paper phrase"
        kind="phrase"
        value={phrase}
        hint="It is used in this page only, and never stored."
        focus
      />
    </FormScreen>
  )
}
