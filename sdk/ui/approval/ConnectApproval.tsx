import { useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import type { UnlockedState } from '../../wallet/index.ts'
import { AccountChoice } from '../parts/AccountChoice.tsx'
import { Screen } from '../parts/Screen.tsx'
import { Decision } from './Decision.tsx'

export function ConnectApproval({ id, state, asker }: { id: string; state: UnlockedState; asker: VNode }): VNode {
  const account = useSignal(state.selected.address)
  return (
    <Screen title="Connect to this site?" footer={<Decision id={id} ready account={account.value} />}>
      {asker}
      <p class="muted">
        It will see the address of one account, and can ask for your approval. It cannot act without it.
      </p>
      <AccountChoice
        accounts={state.accounts}
        chosen={account.value}
        onChoose={(address) => {
          account.value = address
        }}
      />
    </Screen>
  )
}
