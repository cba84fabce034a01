import { useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import { maxBackupBytes, parseBackup } from '../../wallet/backup/file.ts'
import { decodeText } from '../../wallet/decodeText.ts'
import { Field } from '../parts/Field.tsx'
import { FileButton } from '../parts/FileButton.tsx'
import { FormScreen } from '../parts/FormScreen.tsx'
import { Alert, Success, Warning } from '../parts/Notice.tsx'
import { visible } from '../parts/text.ts'
import { useTask } from '../parts/useTask.ts'
import { KeysThatStay } from '../settings/KeysThatStay.tsx'
import { useCommands } from '../shell.ts'

/** The largest backup as UTF-16, with its byte-order mark and a character to spare. */
const maxFileBytes = 2 * maxBackupBytes + 3

export function Restore({ onBack }: { onBack(): void }): VNode {
  const { restoreBackup } = useCommands()
  const chosen = useSignal<{ name: string; text: string } | undefined>(undefined)
  const password = useSignal('')
  const reading = useTask()

  function read(bytes: Uint8Array, name: string): void {
    chosen.value = undefined
    const text = decodeText(bytes)
    parseBackup(text)
    chosen.value = { name, text }
  }

  return (
    <FormScreen
      title="Restore a backup"
      action="Restore"
      submit={() => chosen.value && restoreBackup(chosen.value.text, password.value)}
      disabled={!chosen.value}
      onBack={onBack}
    >
      <FileButton maxBytes={maxFileBytes} task={reading} onFile={read}>
        Choose the file
      </FileButton>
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
