import type { ComponentChildren, VNode } from 'preact'
import { Icon, type IconName } from './Icon.tsx'

interface MenuItemProps {
  icon: IconName
  title: string
  onClick(): void
  children: ComponentChildren
}

/** A row of a `.list` that leads to another screen. */
export function MenuItem({ icon, title, onClick, children }: MenuItemProps): VNode {
  return (
    <button type="button" class="row menu-item" onClick={onClick}>
      <span class="badge">
        <Icon name={icon} />
      </span>
      <span class="lines">
        <strong>{title}</strong> <small>{children}</small>
      </span>
      <Icon name="next" />
    </button>
  )
}
