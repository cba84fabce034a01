import type { ComponentChildren, VNode } from 'preact'

interface Props {
  primary?: boolean
  busy?: boolean
  onClick: () => void
  children: ComponentChildren
}

/** A busy button ignores presses but is not `disabled`, which would drop the keyboard's focus. */
export function Button({ primary = false, busy = false, onClick, children }: Props): VNode {
  return (
    <button
      type="button"
      class={primary ? 'button primary' : 'button'}
      aria-disabled={busy}
      onClick={() => busy || onClick()}
    >
      {children}
    </button>
  )
}
