import type { VNode } from 'preact'
import type { RunningRecovery } from '../../account/index.ts'
import { type AccountRecord, type Action, isWanted, type Standing, type UnlockedState } from '../../wallet/index.ts'
import { keyOf, nameOf } from '../keys/kinds.ts'
import { Button } from '../parts/Button.tsx'
import { formatDuration } from '../parts/duration.ts'
import { Alert } from '../parts/Notice.tsx'
import { shortAddress } from '../parts/text.ts'
import { useTask } from '../parts/useTask.ts'
import { useCommands } from '../shell.ts'
import { useSecondsLeft } from './useSecondsLeft.ts'

/** One for each running recovery, of any account on any network. */
export function Banners({ state }: { state: UnlockedState }): VNode {
  return (
    <div class="banners">
      {state.standings.map((standing) => {
        const account = state.accounts.find(({ address }) => address === standing.account) as AccountRecord
        const recovery = standing.status?.recovery
        return (
          recovery && (
            <Banner
              key={`${account.address} ${standing.network.chainId}`}
              {...{ state, standing, account, recovery }}
            />
          )
        )
      })}
    </div>
  )
}

interface BannerProps {
  state: UnlockedState
  standing: Standing
  account: AccountRecord
  recovery: RunningRecovery
}

function Banner({ state, standing, account, recovery }: BannerProps): VNode {
  const { act, finishUnsigned } = useCommands()
  const task = useTask()
  const left = useSecondsLeft(standing)
  const { network, status } = standing
  const choice = (label: string, action: Action, look: 'primary' | 'plain', disabled = false): VNode => (
    <Button
      look={look}
      disabled={disabled || task.busy}
      onClick={() => task.run(() => act(account, network.chainId, action))}
    >
      {label}
    </Button>
  )

  if (isWanted(recovery, network.chainId, account)) {
    return (
      <section class="banner ours" aria-label="Your recovery">
        <strong>
          Your recovery on {network.name}: {account.name}
        </strong>
        <p role="timer">
          {left > 0 ? `It can be finished in ${formatDuration(left)}. You may close this page.` : 'The delay is over.'}
        </p>
        <div class="pair">
          {choice('Withdraw', { type: 'withdrawRecovery' }, 'plain')}
          {choice('Finish recovery', { type: 'finishRecovery' }, 'primary', left > 0)}
        </div>
        {left === 0 && (
          <Button
            look="link"
            disabled={task.busy}
            onClick={() => task.run(() => finishUnsigned(account, network.chainId))}
          >
            Finish without the recoverer's key
          </Button>
        )}
        <Alert>{task.error}</Alert>
      </section>
    )
  }

  const hasOwner = status && keyOf(state, status.owner).kind !== 'remote'
  return (
    <section class="banner" role="alert" aria-label="Recovery warning">
      <strong>
        Someone is recovering {account.name} on {network.name}
      </strong>
      <p>
        "{nameOf(state, recovery.starter)}" started it. The account is frozen, and can pass to{' '}
        {shortAddress(recovery.newOwner)} {left > 0 ? `in ${formatDuration(left)}` : 'at any moment'}.
        {!hasOwner && ' Only its owner or a faster recoverer can stop that.'}
      </p>
      <div class="row">
        {choice('Cancel', { type: 'cancelRecovery' }, 'plain')}
        {choice('Cancel and revoke', { type: 'cancelRecovery', revoke: recovery.starter }, 'primary')}
      </div>
      <Alert>{task.error}</Alert>
    </section>
  )
}
