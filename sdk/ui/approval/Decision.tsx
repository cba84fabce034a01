import type { VNode } from 'preact'
import { Button } from '../parts/Button.tsx'
import { Alert } from '../parts/Notice.tsx'
import { useArmed } from '../parts/useArmed.ts'
import { useTask } from '../parts/useTask.ts'
import { useCommands } from '../shell.ts'

export function Decision({ id, ready, onApprove }: { id: string; ready: boolean; onApprove(): unknown }): VNode {
  const { reject } = useCommands()
  // What made it ready, such as a simulation with a warning, needs its moment too.
  const armed = useArmed(`${id} ${ready}`)
  const task = useTask()
  return (
    <>
      <Alert>{task.error}</Alert>
      <div class="pair">
        <Button onClick={() => task.run(() => reject(id))}>Reject</Button>
        <Button look="primary" disabled={!ready || !armed} onClick={() => task.run(onApprove)}>
          Approve
        </Button>
      </div>
    </>
  )
}
