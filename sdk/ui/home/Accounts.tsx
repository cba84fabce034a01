import { useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import type { AccountRecord, UnlockedState } from '../../wallet/index.ts'
import { AccountChoice } from '../parts/AccountChoice.tsx'
import { Button, TaskButton } from '../parts/Button.tsx'
import { Field } from '../parts/Field.tsx'
import { Alert, Success } from '../parts/Notice.tsx'
import { Screen } from '../parts/Screen.tsx'
import { usePage } from '../parts/usePage.ts'
import { useTask } from '../parts/useTask.ts'
import { useCommands } from '../shell.ts'
import { AddByAddress } from './AddByAddress.tsx'

interface AccountsProps {
  state: UnlockedState
  onOtherKey(): void
  onBack(): void
}

export function Accounts({ state, onOtherKey, onBack }: AccountsProps): VNode {
  const { addAccount, searchAccounts, selectAccount, hideAccount } = useCommands()
  const { accounts, selected } = state
  const [page, go] = usePage<'list' | 'address'>('list')

  const [hasSearched, setSearched] = useState(false)
  async function search(): Promise<void> {
    setSearched(false)
    await searchAccounts()
    setSearched(true)
  }

  if (page === 'address') return <AddByAddress state={state} onBack={go('list')} />
  return (
    <Screen title="Accounts" onBack={onBack} footer={<TaskButton work={addAccount}>Add account</TaskButton>}>
      <p class="muted">A site sees only the account that you connected to it.</p>
      <AccountChoice accounts={accounts} chosen={selected.address} onChoose={selectAccount} />
      <Rename key={selected.address} account={selected} />
      <Button look="link" onClick={onOtherKey}>
        Add one with another kind of key
      </Button>
      <TaskButton look="link" work={search}>
        Search the networks for missing accounts
      </TaskButton>
      {hasSearched && <Success>The search is done. Every account that it found is listed above.</Success>}
      <Button look="link" onClick={go('address')}>
        Add one by its address
      </Button>
      {accounts.length > 1 && (
        <TaskButton look="link" work={() => hideAccount(selected.address)}>
          Hide {selected.name}, and stop watching it
        </TaskButton>
      )}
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
