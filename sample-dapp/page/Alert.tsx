import type { VNode } from 'preact'
import { Icon } from './Icon.tsx'

export function Alert({ children }: { children: string }): VNode {
  return (
    <p class="alert" role="alert">
      <Icon name="warning" />
      <span>{children}</span>
    </p>
  )
}
