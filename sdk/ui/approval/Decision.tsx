import type { VNode } from 'preact'
import type { Address } from '../../chain/index.ts'
import { useCommands } from '../commands.ts'
import { Button } from '../parts/Button.tsx'
import { Alert } from '../parts/Notice.tsx'
import { useTask } from '../parts/useTask.ts'
import { useArmed } from './useArmed.ts'

interface DecisionProps {
  id: string
  ready: boolean
  account?: Address
}

export function Decision({ id, ready, account }: DecisionProps): VNode {
  const { approve, reject } = useCommands()
  const armed = useArmed(id)
  const task = useTask()
  return (
    <>
      <Alert>{task.error}</Alert>
      <div class="pair">
        <Button onClick={() => task.run(() => reject(id))}>Reject</Button>
        <Button look="primary" disabled={!ready || !armed} onClick={() => task.run(() => approve(id, { account }))}>
          Approve
        </Button>
      </div>
    </>
  )
}
