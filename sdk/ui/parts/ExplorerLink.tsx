import type { VNode } from 'preact'

export function ExplorerLink({ page }: { page: string | undefined }): VNode | null {
  return page ? (
    <a href={page} target="_blank" rel="noreferrer">
      View on {new URL(page).host}
    </a>
  ) : null
}
