import { useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import { maxRequestBytes, parseSigningRequest, type SigningRequest } from '../../wallet/index.ts'
import { Button } from '../parts/Button.tsx'
import { Field } from '../parts/Field.tsx'
import { FileButton } from '../parts/FileButton.tsx'
import { Alert } from '../parts/Notice.tsx'
import { useTask } from '../parts/useTask.ts'

/** Takes a signing request as a pasted link or a file. */
export function RequestInput({
  label,
  onRequest,
}: {
  label: string
  onRequest(request: SigningRequest): unknown
}): VNode {
  const link = useSignal('')
  const task = useTask()

  async function openLink(): Promise<void> {
    await onRequest(parseSigningRequest(link.value))
    link.value = ''
  }

  return (
    <>
      <Field label={label} kind="lines" value={link} />
      <div class="pair">
        <Button busy={task.busy} disabled={!link.value} onClick={() => task.run(openLink)}>
          Open link
        </Button>
        <FileButton maxBytes={maxRequestBytes} task={task} onFile={(bytes) => onRequest(parseSigningRequest(bytes))}>
          Open file
        </FileButton>
      </div>
      <Alert>{task.error}</Alert>
    </>
  )
}
