import { useSignal } from '@preact/signals'
import type { ComponentChildren, VNode } from 'preact'
import { parsePhrase } from '../../keys/index.ts'
import { Button } from '../parts/Button.tsx'
import { Field } from '../parts/Field.tsx'
import { Alert } from '../parts/Notice.tsx'
import { Screen } from '../parts/Screen.tsx'
import { useTask } from '../parts/useTask.ts'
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
  const task = useTask()
  return (
    <Screen
      title={title}
      onBack={onBack}
      // Parsed here, so that the error that names a mistyped word never leaves this page.
      onSubmit={() => task.run(() => submit(parsePhrase(phrase.value), password.read()))}
      footer={
        <>
          <Alert>{task.error}</Alert>
          <Button look="primary" busy={task.busy}>
            {action}
          </Button>
        </>
      }
    >
      <p class="muted">{children}</p>
      <Field label="Recovery phrase" kind="phrase" value={phrase} focus />
      {password.fields}
    </Screen>
  )
}
