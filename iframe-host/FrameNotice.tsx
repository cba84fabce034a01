import type { ComponentChildren, VNode } from 'preact'
import { Button } from '../sdk/ui/index.ts'

interface FrameNoticeProps {
  action: string
  onAction(): void
  children: ComponentChildren
}

/** The host's word about the dapp, above its frame. */
export function FrameNotice({ action, onAction, children }: FrameNoticeProps): VNode {
  return (
    <p class="frame-notice row spread" role="alert">
      <span>{children}</span>
      <Button look="link" onClick={onAction}>
        {action}
      </Button>
    </p>
  )
}
