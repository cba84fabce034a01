import { useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import type { Site } from '../../provider/index.ts'
import type { UnlockedState } from '../../wallet/index.ts'
import { AccountChoice } from '../parts/AccountChoice.tsx'
import { Screen } from '../parts/Screen.tsx'
import { useCommands } from '../shell.ts'
import { Asker } from './Asker.tsx'
import { Decision } from './Decision.tsx'

export function ConnectApproval({ id, site, state }: { id: string; site: Site; state: UnlockedState }): VNode {
  const { approve } = useCommands()
  const account = useSignal(state.selected.address)
  return (
    <Screen
      title="Connect to this site?"
      footer={<Decision id={id} ready onApprove={() => approve(id, { account: account.value })} />}
    >
      <Asker site={site} />
      <p class="muted">
        It will see the address of the account that you choose. It can do nothing without your approval.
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
