import { useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import { useCommands } from '../commands.ts'
import { Button } from '../parts/Button.tsx'
import { Field } from '../parts/Field.tsx'
import { Alert, Warning } from '../parts/Notice.tsx'
import { Screen } from '../parts/Screen.tsx'
import { useTask } from '../parts/useTask.ts'

export function RemoveWallet({ onBack }: { onBack(): void }): VNode {
  const { removeWallet } = useCommands()
  const confirmation = useSignal('')
  const task = useTask()
  return (
    <Screen
      title="Remove this wallet"
      onBack={onBack}
      onSubmit={() => task.run(removeWallet)}
      footer={
        <>
          <Alert>{task.error}</Alert>
          <Button disabled={confirmation.value.trim().toLowerCase() !== 'remove'}>Remove from this browser</Button>
        </>
      }
    >
      <p class="muted">This erases the wallet's keys and settings from this browser. Its accounts stay on the chain.</p>
      <Warning>Without the phrase or a recoverer, nobody can ever reach their funds again.</Warning>
      <Field label='Type "remove" to go on' value={confirmation} />
    </Screen>
  )
}
