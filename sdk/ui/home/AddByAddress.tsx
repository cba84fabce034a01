import { useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import type { UnlockedState } from '../../wallet/index.ts'
import { Field } from '../parts/Field.tsx'
import { FormScreen } from '../parts/FormScreen.tsx'
import { NetworkSelect } from '../parts/NetworkSelect.tsx'
import { useCommands } from '../shell.ts'

export function AddByAddress({ state, onBack }: { state: UnlockedState; onBack(): void }): VNode {
  const { addByAddress } = useCommands()
  const address = useSignal('')
  return (
    <FormScreen
      title="Add by address"
      action="Add"
      submit={() => addByAddress(state.network.chainId, address.value).then(onBack)}
      onBack={onBack}
    >
      <p class="muted">For an account that one of this wallet's keys owns, or is about to own by a recovery.</p>
      <NetworkSelect state={state} />
      <Field label="Account address" value={address} focus />
    </FormScreen>
  )
}
