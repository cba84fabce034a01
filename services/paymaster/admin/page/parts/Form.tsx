import { type ComponentChildren, createContext, type VNode } from 'preact'
import { useEffect, useRef, useState } from 'preact/hooks'
import { Button } from '../../../../../sdk/ui/parts/Button.tsx'
import { Alert } from '../../../../../sdk/ui/parts/Notice.tsx'
import { useTask } from '../../../../../sdk/ui/parts/useTask.ts'
import { ApiError } from '../api.ts'
import { type Faults, FieldFaults } from './faults.ts'

export const FaultsContext = createContext<Faults>({})

interface FormProps {
  children?: ComponentChildren
  /** The button's text. */
  action: string
  isDangerous?: boolean
  onSubmit(): unknown
  onCancel?: () => void
}

/** A fault that names one of its fields is shown beside it until it is edited, and any other above the buttons. */
export function Form({ children, action, isDangerous, onSubmit, onCancel }: FormProps): VNode {
  const task = useTask()
  const form = useRef<HTMLFormElement>(null)
  const [faults, setFaults] = useState<Faults>({})
  // Apart from what the last try found, or mending one field would move the focus to the next in mid-word.
  const [edited, setEdited] = useState<string[]>([])
  const standing = Object.fromEntries(Object.entries(faults).filter(([name]) => !edited.includes(name)))
  useEffect(() => form.current?.querySelector<HTMLElement>('[aria-invalid=true]')?.focus(), [faults])

  function noteEdit({ target }: Event): void {
    const { name } = target as HTMLInputElement
    if (standing[name]) setEdited([...edited, name])
  }

  async function submit(): Promise<void> {
    setFaults({})
    try {
      await onSubmit()
    } catch (error) {
      const named = error instanceof ApiError && error.field ? { [error.field]: error.message } : undefined
      const found = error instanceof FieldFaults ? error.faults : named
      if (!found) throw error
      setFaults(found)
      setEdited([])
      const placeless = Object.entries(found).filter(([name]) => !form.current?.elements.namedItem(name))
      if (placeless.length > 0) throw new Error(placeless.map(([, message]) => message).join(' '))
    }
  }

  return (
    <form
      ref={form}
      class="form"
      noValidate
      onInput={noteEdit}
      onSubmit={(event) => {
        event.preventDefault()
        void task.run(submit)
      }}
    >
      <FaultsContext.Provider value={standing}>{children}</FaultsContext.Provider>
      <Alert>{task.error}</Alert>
      <div class={isDangerous ? 'actions dangerous' : 'actions'}>
        {onCancel && <Button onClick={onCancel}>Cancel</Button>}
        <Button look="primary" busy={task.busy}>
          {action}
        </Button>
      </div>
    </form>
  )
}
