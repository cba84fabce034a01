import { useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import { maxRequestBytes, parseSigningRequest, type SigningRequest } from '../../wallet/index.ts'
import { Button } from '../parts/Button.tsx'
import { Field } from '../parts/Field.tsx'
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
  async function openFile(input: HTMLInputElement): Promise<void> {
    const bytes = await input.files?.[0]?.slice(0, maxRequestBytes + 1).arrayBuffer()
    input.value = ''
    if (bytes) await onRequest(parseSigningRequest(new Uint8Array(bytes)))
  }

  return (
    <>
      <Field label={label} kind="lines" value={link} />
      <div class="pair">
        <Button busy={task.busy} disabled={!link.value} onClick={() => task.run(openLink)}>
          Open link
        </Button>
        <label class="button file">
          Open file
          <input type="file" onChange={({ currentTarget }) => task.run(() => openFile(currentTarget))} />
        </label>
      </div>
      <Alert>{task.error}</Alert>
    </>
  )
}
