import { useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import { maxBackupBytes, parseBackup } from '../../wallet/backup/file.ts'
import { decodeText } from '../../wallet/decodeText.ts'
import { Field } from '../parts/Field.tsx'
import { FormScreen } from '../parts/FormScreen.tsx'
import { Alert, Success, Warning } from '../parts/Notice.tsx'
import { visible } from '../parts/text.ts'
import { useTask } from '../parts/useTask.ts'
import { KeysThatStay } from '../settings/KeysThatStay.tsx'
import { useCommands } from '../shell.ts'

export function Restore({ onBack }: { onBack(): void }): VNode {
  const { restoreBackup } = useCommands()
  const chosen = useSignal<{ name: string; text: string } | undefined>(undefined)
  const password = useSignal('')
  const reading = useTask()

  async function read(input: HTMLInputElement): Promise<void> {
    const file = input.files?.[0]
    if (!file) return
    chosen.value = undefined
    // Enough to tell that it is too large, also as UTF-16.
    const text = decodeText(new Uint8Array(await file.slice(0, 2 * maxBackupBytes + 4).arrayBuffer()))
    input.value = ''
    parseBackup(text)
    chosen.value = { name: file.name, text }
  }

  return (
    <FormScreen
      title="Restore a backup"
      action="Restore"
      submit={() => chosen.value && restoreBackup(chosen.value.text, password.value)}
      disabled={!chosen.value}
      onBack={onBack}
    >
      <label class="button file">
        Choose the file
        <input type="file" onChange={({ currentTarget }) => reading.run(() => read(currentTarget))} />
      </label>
      <Alert>{reading.error}</Alert>
      {chosen.value && <Success>{visible(chosen.value.name)}</Success>}
      <Field label="Password" kind="password" value={password} hint="The one from when the backup was made." />
      <Warning>
        Restore only a file that you made. It brings its own accounts, nodes, contacts and connected sites, and whoever
        made it may hold its keys.
      </Warning>
      <KeysThatStay />
    </FormScreen>
  )
}
