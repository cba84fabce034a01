import type { VNode } from 'preact'
import type { Task } from './useTask.ts'

interface FileButtonProps {
  children: string
  /** A byte more than this is read, which is enough to tell that a file is too large. */
  maxBytes: number
  /** Runs the reading and `onFile`, and holds their error. */
  task: Task
  onFile(bytes: Uint8Array, name: string): unknown
}

export function FileButton({ children, maxBytes, task, onFile }: FileButtonProps): VNode {
  async function read(input: HTMLInputElement): Promise<void> {
    const file = input.files?.[0]
    if (!file) return
    const bytes = await file.slice(0, maxBytes + 1).arrayBuffer()
    // Or the same file could not be chosen again.
    input.value = ''
    await onFile(new Uint8Array(bytes), file.name)
  }
  return (
    <label class="button file">
      {children}
      <input type="file" onChange={({ currentTarget }) => task.run(() => read(currentTarget))} />
    </label>
  )
}
