import { useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import type { UnlockedState } from '../../wallet/index.ts'
import { useCommands } from '../commands.ts'
import { IconButton, TaskButton } from '../parts/Button.tsx'
import { Icon } from '../parts/Icon.tsx'
import { Avatar, CopyButton } from '../parts/Identity.tsx'
import { Alert, Progress } from '../parts/Notice.tsx'
import { formatBalance } from '../parts/text.ts'
import { Accounts } from './Accounts.tsx'
import { Activity } from './Activity.tsx'
import { Settings } from './Settings.tsx'
import { Sites } from './Sites.tsx'
import { useBalance } from './useBalance.ts'

type Page = 'home' | 'accounts' | 'settings'

export function Home({ state }: { state: UnlockedState }): VNode {
  const { lock } = useCommands()
  const page = useSignal<Page>('home')
  const go = (next: Page) => (): void => {
    page.value = next
  }

  if (page.value === 'accounts') return <Accounts state={state} onBack={go('home')} />
  if (page.value === 'settings') return <Settings state={state} onBack={go('home')} />

  const { selected, network } = state
  const activity = state.activity.filter(
    ({ account, chainId }) => account === selected.address && chainId === network.chainId,
  )
  return (
    <div class="screen">
      <div class="screen-title">
        <h1>
          <button type="button" class="switcher" onClick={go('accounts')} title="Switch account">
            <Avatar address={selected.address} />
            <span>{selected.name}</span>
            <Icon name="down" />
          </button>
        </h1>
        <IconButton icon="settings" label="Settings" onClick={go('settings')} />
        <IconButton icon="lock" label="Lock" onClick={lock} />
      </div>
      <div class="screen-body">
        <Funds state={state} cause={activity[0]?.outcome.state} />
        <Activity entries={activity} currency={network.currency} />
        <Sites state={state} />
      </div>
    </div>
  )
}

function Funds({ state: { selected, network }, cause }: { state: UnlockedState; cause: unknown }): VNode {
  const { getTestFunds } = useCommands()
  const { wei, error, refresh } = useBalance(selected.address, network.chainId, cause)
  return (
    <section class="card funds" aria-label="Balance">
      <small>{network.name}</small>
      <p class="amount">
        {wei !== undefined && `${formatBalance(wei)} ${network.currency}`}
        {wei === undefined && (error ? 'Unknown' : <Progress>Reading the balance</Progress>)}
      </p>
      <p class="row address">
        <span class="mono">{selected.address}</span>
        <CopyButton text={selected.address} label="Copy address" />
      </p>
      <Alert>{error}</Alert>
      {network.faucet && !error && (
        <TaskButton
          look={wei === 0n ? 'primary' : 'plain'}
          work={() => getTestFunds(selected.address, network.chainId).then(refresh)}
        >
          Get test funds
        </TaskButton>
      )}
    </section>
  )
}
