import { useSignal } from '@preact/signals'
import type { ComponentChildren, VNode } from 'preact'
import { parsePhrase } from '../../keys/index.ts'
import { Field } from '../parts/Field.tsx'
import { FormScreen } from '../parts/FormScreen.tsx'
import { useNewPassword } from './useNewPassword.tsx'

interface PhraseFormProps {
  title: string
  action: string
  submit(phrase: string, password: string): Promise<void>
  onBack(): void
  children: ComponentChildren
}

/** Takes a phrase and a new password. */
export function PhraseForm({ title, action, submit, onBack, children }: PhraseFormProps): VNode {
  const phrase = useSignal('')
  const password = useNewPassword()
  return (
    // Parsed here, so that the error that names a mistyped word never leaves this page.
    <FormScreen
      title={title}
      action={action}
      submit={() => submit(parsePhrase(phrase.value), password.read())}
      onBack={onBack}
    >
      <p class="muted">{children}</p>
      <Field label="Recovery phrase" kind="phrase" value={phrase} focus />
      {password.fields}
    </FormScreen>
  )
}
