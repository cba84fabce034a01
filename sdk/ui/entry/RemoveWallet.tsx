import { useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import { Field } from '../parts/Field.tsx'
import { FormScreen } from '../parts/FormScreen.tsx'
import { Warning } from '../parts/Notice.tsx'
import { useCommands } from '../shell.ts'

export function RemoveWallet({ onBack }: { onBack(): void }): VNode {
  const { removeWallet } = useCommands()
  const confirmation = useSignal('')
  return (
    <FormScreen
      title="Remove this wallet"
      action="Remove from this browser"
      destructive
      submit={removeWallet}
      onBack={onBack}
      disabled={confirmation.value.trim().toLowerCase() !== 'remove'}
    >
      <p class="muted">
        This erases the wallet's keys, settings, contacts and history from this browser. Its accounts stay on the chain.
        The networks that it started with stay too, with their first URLs.
      </p>
      <Warning>Without the phrase, a backup or a recoverer, nobody can ever reach their funds again.</Warning>
      <Field label='Type "remove" to go on' value={confirmation} />
    </FormScreen>
  )
}
