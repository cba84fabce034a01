import { useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import { useEffect } from 'preact/hooks'
import type { FoundAccount } from '../../account/index.ts'
import { findRecoverer } from '../../account/recovererIntent.ts'
import type { Address } from '../../chain/index.ts'
import type { UnlockedState } from '../../wallet/index.ts'
import { concealableBalance } from '../parts/Concealable.tsx'
import { Field } from '../parts/Field.tsx'
import { FormScreen } from '../parts/FormScreen.tsx'
import { MenuItem } from '../parts/Menu.tsx'
import { NetworkSelect } from '../parts/NetworkSelect.tsx'
import { Alert, Progress } from '../parts/Notice.tsx'
import { useCommands } from '../shell.ts'

interface FindAccountProps {
  state: UnlockedState
  recoverer: Address
  onFound(account: FoundAccount): void
  onBack(): void
}

export function FindAccount({ state, recoverer, onFound, onBack }: FindAccountProps): VNode {
  const { lookUpAccount } = useCommands()
  const { chainId, name, currency } = state.network
  const { found, progress, error } = useSearch(chainId, recoverer)
  const typed = useSignal('')

  async function lookUp(): Promise<void> {
    const account = await lookUpAccount(chainId, typed.value)
    if (!findRecoverer(account.status, recoverer))
      throw new Error(`This key, ${recoverer}, is not a recoverer of that account on ${name}.`)
    onFound(account)
  }

  return (
    <FormScreen title="Which account?" action="Look it up" disabled={!typed.value} submit={lookUp} onBack={onBack}>
      <NetworkSelect state={state} />
      {found.length > 0 && (
        <div class="list">
          {found.map((account) => (
            <MenuItem
              key={account.status.address}
              icon="shield"
              title={concealableBalance(state, account.status.balance, currency)}
              onClick={() => onFound(account)}
            >
              <span class="mono">{account.status.address}</span>
            </MenuItem>
          ))}
        </div>
      )}
      {progress < 1 && !error && (
        <Progress>
          Searching {name}: {Math.floor(progress * 100)}%
        </Progress>
      )}
      {progress === 1 && found.length === 0 && <p class="empty">No account on {name} has this key as a recoverer.</p>}
      <Alert>{error && `The search stopped: ${error} The address from the kit works without it.`}</Alert>
      <Field label="Account address" value={typed} hint="From the recovery kit, if the account is not listed." />
    </FormScreen>
  )
}

interface Search {
  found: FoundAccount[]
  progress: number
  error?: string
}

function useSearch(chainId: number, key: Address): Search {
  const { searchRecoverable } = useCommands()
  const search = useSignal<Search>({ found: [], progress: 0 })

  useEffect(() => {
    let stopped = false
    async function run(): Promise<void> {
      const found = new Map<Address, FoundAccount>()
      for (let from: bigint | null | undefined = null; from !== undefined; ) {
        const step = await searchRecoverable(chainId, key, from)
        if (stopped) return
        for (const account of step.found) found.set(account.status.address, account)
        search.value = { found: [...found.values()], progress: step.progress }
        from = step.next
      }
    }
    search.value = { found: [], progress: 0 }
    run().catch(({ message }: Error) => {
      if (!stopped) search.value = { ...search.value, error: message }
    })
    return () => {
      stopped = true
    }
  }, [chainId, key])

  return search.value
}
