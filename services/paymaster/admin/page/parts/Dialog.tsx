import type { ComponentChildren, VNode } from 'preact'
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks'
import { Button } from '../../../../../sdk/ui/parts/Button.tsx'
import { Form } from './Form.tsx'

interface DialogProps {
  title: string
  children: ComponentChildren
  onClose(): void
}

export function Dialog({ title, children, onClose }: DialogProps): VNode {
  const id = useId()
  const dialog = useRef<HTMLDialogElement>(null)
  useLayoutEffect(() => {
    const opener = document.activeElement as HTMLElement | null
    dialog.current?.showModal()
    return () => queueMicrotask(() => opener?.focus())
  }, [])
  return (
    <dialog ref={dialog} aria-labelledby={id} onClose={onClose}>
      <h2 id={id}>{title}</h2>
      {children}
    </dialog>
  )
}

interface OpenerProps {
  label: string
  look?: 'primary' | 'plain' | 'link'
  isHidden?: boolean
  /** Called once, at the click: a dialog keeps the revision that it was opened on, whatever is read meanwhile. */
  dialog(close: () => void): VNode
}

export function Opener({ label, look, isHidden, dialog }: OpenerProps): VNode {
  const [open, setOpen] = useState<VNode | null>(null)
  return (
    <>
      {!isHidden && (
        <Button look={look} onClick={() => setOpen(dialog(() => setOpen(null)))}>
          {label}
        </Button>
      )}
      {open}
    </>
  )
}

interface ConfirmProps extends Omit<OpenerProps, 'dialog'> {
  title: string
  children: ComponentChildren
  work(): Promise<unknown>
}

/** A button for what cannot be undone. */
export function Confirm({ label, look, title, children, work }: ConfirmProps): VNode {
  const dialog = (close: () => void): VNode => (
    <Dialog title={title} onClose={close}>
      <Form action={label} isDangerous onSubmit={() => work().then(close)} onCancel={close}>
        <p>{children}</p>
      </Form>
    </Dialog>
  )
  return <Opener label={label} look={look} dialog={dialog} />
}
