import type { ComponentChildren, VNode } from 'preact'
import { Icon, type IconName } from './Icon.tsx'
import { Alert } from './Notice.tsx'
import { useTask } from './useTask.ts'

interface ButtonProps {
  children: ComponentChildren
  look?: 'primary' | 'danger' | 'plain' | 'link'
  /** Without it, the button submits its form. */
  onClick?: () => void
  busy?: boolean
  disabled?: boolean
}

export function Button({ children, look = 'plain', onClick, busy, disabled }: ButtonProps): VNode {
  return (
    <button
      type={onClick ? 'button' : 'submit'}
      class={`button ${look}`}
      onClick={onClick}
      disabled={disabled}
      aria-busy={busy}
    >
      {busy && <span class="spinner" />}
      {children}
    </button>
  )
}

/** Shows its own progress, and its error below. */
export function TaskButton({ work, ...props }: Omit<ButtonProps, 'onClick' | 'busy'> & { work: () => unknown }): VNode {
  const task = useTask()
  return (
    <>
      <Button {...props} busy={task.busy} onClick={() => task.run(work)} />
      <Alert>{task.error}</Alert>
    </>
  )
}

export function IconButton({ icon, label, onClick }: { icon: IconName; label: string; onClick: () => void }): VNode {
  return (
    <button type="button" class="icon-button" aria-label={label} title={label} onClick={onClick}>
      <Icon name={icon} />
    </button>
  )
}
