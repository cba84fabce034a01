import type { ComponentChildren, VNode } from 'preact'
import { Button } from './Button.tsx'
import { Alert } from './Notice.tsx'
import { Screen } from './Screen.tsx'
import { useTask } from './useTask.ts'

interface FormScreenProps {
  title: string
  /** The button's label. */
  action: string
  /** What it throws is shown above the button. */
  submit(): unknown
  onBack?(): void
  disabled?: boolean
  /** Whether it removes something. */
  destructive?: boolean
  children: ComponentChildren
}

/** A screen with one thing to do. */
export function FormScreen({ title, action, submit, onBack, disabled, destructive, children }: FormScreenProps): VNode {
  const task = useTask()
  return (
    <Screen
      title={title}
      onBack={onBack}
      onSubmit={() => task.run(submit)}
      footer={
        <>
          <Alert>{task.error}</Alert>
          <Button look={destructive ? 'danger' : 'primary'} busy={task.busy} disabled={disabled}>
            {action}
          </Button>
        </>
      }
    >
      {children}
    </Screen>
  )
}
