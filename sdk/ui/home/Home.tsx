import type { VNode } from 'preact'
import { gapOf, type Holding, type UnlockedState } from '../../wallet/index.ts'
import { Freshness } from '../holdings/Freshness.tsx'
import { coinBalance, type HoldingsView, useHoldings } from '../holdings/useHoldings.ts'
import type { Page } from '../Pages.tsx'
import { Button, IconButton, TaskButton } from '../parts/Button.tsx'
import { Concealable } from '../parts/Concealable.tsx'
import { Icon } from '../parts/Icon.tsx'
import { Avatar, CopyButton } from '../parts/Identity.tsx'
import { MenuItem } from '../parts/Menu.tsx'
import { NetworkSelect } from '../parts/NetworkSelect.tsx'
import { Alert, Progress, Warning } from '../parts/Notice.tsx'
import { formatBalance, plural } from '../parts/text.ts'
import { useCommands } from '../shell.ts'
import { HomeTabs } from './HomeTabs.tsx'
import { receivingHazard } from './receivingHazard.ts'
import { Sites } from './Sites.tsx'

interface HomeProps {
  state: UnlockedState
  go(page: Page): () => void
}

export function Home({ state, go, onAsset }: HomeProps & { onAsset(asset?: Holding): void }): VNode {
  const { lock, setHideBalances } = useCommands()
  const { selected, network } = state
  const activity = state.activity.filter(
    ({ account, chainId }) => account === selected.address && chainId === network.chainId,
  )
  const view = useHoldings(state)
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
        <IconButton
          icon="eye"
          label={state.hideBalances ? 'Show balances' : 'Hide balances'}
          onClick={() => setHideBalances(!state.hideBalances)}
        />
        <IconButton icon="settings" label="Settings" onClick={go('settings')} />
        {state.hasVault && <IconButton icon="lock" label="Lock" onClick={lock} />}
      </div>
      <div class="screen-body">
        <NetworkSelect state={state} />
        <Funds state={state} go={go} view={view} />
        {/* Above the tabs, which can be hundreds of rows long. */}
        <div class="list">
          <MenuItem icon="shield" title="Security" onClick={go('security')}>
            <Protection state={state} view={view} />
          </MenuItem>
          <div class="row even">
            <Button look="link" onClick={go('allowances')}>
              Allowances
            </Button>
            <Button look="link" onClick={go('sessions')}>
              Session keys
            </Button>
          </div>
        </div>
        <HomeTabs state={state} view={view} operations={activity} onOpen={onAsset} onImport={go('import')} />
        <Sites state={state} />
      </div>
    </div>
  )
}

function Funds({ state, go, view }: HomeProps & { view: HoldingsView }): VNode {
  const { getTestFunds } = useCommands()
  const { selected, network, standing } = state
  const { status, error } = standing
  const balance = coinBalance(state, view)
  const hazard = receivingHazard(state)
  return (
    <section class="card funds" aria-label="Balance">
      <p class="row wrap spread">
        <small>{network.name}</small>
        <Freshness view={view} />
      </p>
      <p class="amount">
        {balance !== undefined ? (
          <>
            <Concealable>{formatBalance(balance)}</Concealable> {network.currency}
          </>
        ) : error ? (
          'Unknown'
        ) : (
          <Progress>Reading the balance</Progress>
        )}
      </p>
      {hazard ? (
        <Warning>
          {status?.recovery?.newOwner === selected.owner ? 'It is not yours until the recovery is finished.' : hazard}
        </Warning>
      ) : (
        <p class="row address">
          <span class="mono">{selected.address}</span>
          <CopyButton text={selected.address} label="Copy address" />
        </p>
      )}
      {state.factory === 'missing' && <Button onClick={go('deploy')}>Set up {network.name}</Button>}
      <Alert>{error}</Alert>
      <div class="row wrap even">
        <Button onClick={go('send')}>Send</Button>
        <Button onClick={go('receive')}>Receive</Button>
        {network.faucet && !error && (
          <TaskButton
            look={status?.balance === 0n && !network.paymaster ? 'primary' : 'plain'}
            work={() => getTestFunds(selected.address, network.chainId)}
          >
            Get test funds
          </TaskButton>
        )}
      </div>
    </section>
  )
}

function Protection({ state, view }: { state: UnlockedState; view: HoldingsView }): VNode {
  const { selected, network: shown, standing, standings } = state
  const { status } = standing
  const gaps = standings.filter(
    ({ status: there, network }) =>
      there?.address === selected.address &&
      !there.recovery &&
      gapOf(there, selected, network.chainId === shown.chainId ? view.holdings : undefined),
  )
  if (status && gapOf(status, selected) === 'unapprovedRecoverer')
    return <span class="trouble">Review who can recover this account</span>
  if (gaps.length > 0)
    return <span class="trouble">Not protected on {gaps.map(({ network }) => network.name).join(', ')}</span>
  return (
    <>
      {status?.recoverers.length
        ? plural(status.recoverers.length, 'recoverer')
        : 'Add a recoverer, in case you lose your key'}
    </>
  )
}
