import type { VNode } from 'preact'
import type { Recoverer } from '../../account/index.ts'
import { drillRequest, type SigningRequest, type UnlockedState } from '../../wallet/index.ts'
import { Sign } from '../keys/Gather.tsx'
import { keyOf, nameOf } from '../keys/kinds.ts'
import { Button, TaskButton } from '../parts/Button.tsx'
import { FormScreen } from '../parts/FormScreen.tsx'
import { Success, Warning } from '../parts/Notice.tsx'
import { usePage } from '../parts/usePage.ts'
import { useCommands } from '../shell.ts'
import { TermsForm } from './TermsForm.tsx'

export function EditRecoverer({
  state,
  recoverer,
  onBack,
}: {
  state: UnlockedState
  recoverer: Recoverer
  onBack(): void
}): VNode {
  const { act } = useCommands()
  const { selected, network } = state
  const [page, go] = usePage<'terms' | 'passed' | SigningRequest>('terms')
  const key = keyOf(state, recoverer.key)
  const name = nameOf(state, key.id)

  if (page === 'passed') {
    return (
      <FormScreen title="Drill passed" action="Done" submit={onBack}>
        <Success>
          {name} still works: {network.name} accepts its signature, and lists it as a recoverer. No recovery was
          started.
        </Success>
        {recoverer.feeAllowance === 0n && (
          <Warning>It has no fee allowance left, so it would need funds from elsewhere.</Warning>
        )}
      </FormScreen>
    )
  }
  if (page !== 'terms')
    return <Sign signer={key} request={page} action="Finish the drill" onSigned={go('passed')} onBack={go('terms')} />

  return (
    <TermsForm
      title={name}
      action="Save"
      exists
      state={state}
      recoverer={key}
      initial={{ ...recoverer, name }}
      onDone={onBack}
      onBack={onBack}
    >
      <Button onClick={() => go(drillRequest(network.chainId, selected.address, key))()}>Run a drill</Button>
      <TaskButton work={() => act(selected, network.chainId, { type: 'removeRecoverer', key: key.id }).then(onBack)}>
        Remove
      </TaskButton>
    </TermsForm>
  )
}
