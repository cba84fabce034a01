import { useSignal } from '@preact/signals'
import type { ComponentChildren, VNode } from 'preact'
import { Alert } from './Alert.tsx'
import { Button } from './Button.tsx'
import type { Report } from './dapp.ts'
import { describeError } from './describeError.ts'

interface Props {
  primary?: boolean
  /** What it throws is shown. It can `report` what it is waiting for. */
  work(report: Report): unknown
  children: ComponentChildren
}

/** A button that shows the progress of its work, and why that failed. */
export function Action({ primary, work, children }: Props): VNode {
  const progress = useSignal<string>()
  const error = useSignal<string>()

  async function run(): Promise<void> {
    error.value = undefined
    progress.value = 'Working'
    try {
      await work((text) => {
        progress.value = text
      })
    } catch (failure) {
      error.value = describeError(failure)
    }
    progress.value = undefined
  }

  return (
    <div class="action">
      <Button primary={primary} busy={progress.value !== undefined} onClick={run}>
        {children}
      </Button>
      {progress.value && (
        <p class="quiet" role="status">
          {progress.value}…
        </p>
      )}
      {error.value && <Alert>{error.value}</Alert>}
    </div>
  )
}
