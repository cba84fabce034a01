import type { VNode } from 'preact'
import { Alert } from './Notice.tsx'
import { Screen } from './Screen.tsx'

/** In place of a wallet that could not start. */
export function Failure({ reason }: { reason: string }): VNode {
  return (
    <main class="wallet">
      <Screen title="Sparekey cannot start">
        <Alert>{reason}</Alert>
      </Screen>
    </main>
  )
}
