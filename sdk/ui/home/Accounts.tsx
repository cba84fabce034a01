import { useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import type { AccountRecord, UnlockedState } from '../../wallet/index.ts'
import { useCommands } from '../commands.ts'
import { AccountChoice } from '../parts/AccountChoice.tsx'
import { Button, TaskButton } from '../parts/Button.tsx'
import { Field } from '../parts/Field.tsx'
import { Alert } from '../parts/Notice.tsx'
import { Screen } from '../parts/Screen.tsx'
import { useTask } from '../parts/useTask.ts'

export function Accounts({ state: { accounts, selected }, onBack }: { state: UnlockedState; onBack(): void }): VNode {
  const { addAccount, selectAccount } = useCommands()
  return (
    <Screen title="Accounts" onBack={onBack} footer={<TaskButton work={addAccount}>Add account</TaskButton>}>
      <p class="muted">
        Each account has its own key, from your one phrase. A site sees only the account you connected.
      </p>
      <AccountChoice accounts={accounts} chosen={selected.address} onChoose={selectAccount} />
      <Rename key={selected.address} account={selected} />
    </Screen>
  )
}

function Rename({ account }: { account: AccountRecord }): VNode {
  const { renameAccount } = useCommands()
  const name = useSignal(account.name)
  const task = useTask()
  function submit(event: Event): void {
    event.preventDefault()
    void task.run(() => renameAccount(account.address, name.value))
  }
  return (
    <>
      <form class="row bottom" onSubmit={submit}>
        <Field label="Name" value={name} />
        <Button disabled={name.value === account.name}>Rename</Button>
      </form>
      <Alert>{task.error}</Alert>
    </>
  )
}
