import type { ComponentChildren, VNode } from 'preact'
import { Icon } from './Icon.tsx'

/** Names the page that a request comes from. */
export function OriginCard({ label, children }: { label: string; children: ComponentChildren }): VNode {
  return (
    <div class="card row">
      <span class="badge">
        <Icon name="globe" />
      </span>
      <span class="lines">
        <small>{label}</small>
        {children}
      </span>
    </div>
  )
}
