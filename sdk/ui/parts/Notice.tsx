import type { ComponentChildren, VNode } from 'preact'
import { Icon } from './Icon.tsx'
import { visible } from './text.ts'

/** An error, which may quote a node or a contract. Nothing is shown without one. */
export function Alert({ children }: { children: string | undefined }): VNode | null {
  return children ? (
    <p class="notice danger" role="alert">
      <Icon name="alert" />
      <span>{visible(children)}</span>
    </p>
  ) : null
}

/** A risk of the request. Unlike an `Alert`, it is part of what is read, and interrupts nothing. */
export function Danger({ children }: { children: string }): VNode {
  return (
    <p class="notice danger">
      <Icon name="alert" />
      <span>{visible(children)}</span>
    </p>
  )
}

export function Warning({ children }: { children: ComponentChildren }): VNode {
  return (
    <p class="notice warning">
      <Icon name="alert" />
      <span>{children}</span>
    </p>
  )
}

export function Progress({ children }: { children: ComponentChildren }): VNode {
  return (
    <span class="progress" role="status">
      <span class="spinner" />
      {children}
    </span>
  )
}

export function Success({ children }: { children: ComponentChildren }): VNode {
  return (
    <p class="notice success" role="status">
      <Icon name="check" />
      <span>{children}</span>
    </p>
  )
}
