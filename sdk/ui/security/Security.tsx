import type { VNode } from 'preact'
import type { AccountStatus, Recoverer } from '../../account/index.ts'
import { type UnlockedState, unapprovedRecoverers } from '../../wallet/index.ts'
import { iconOf, keyOf, nameOf } from '../keys/kinds.ts'
import { Button, TaskButton } from '../parts/Button.tsx'
import { formatDuration } from '../parts/duration.ts'
import { Icon } from '../parts/Icon.tsx'
import { Fact } from '../parts/Identity.tsx'
import { MenuItem } from '../parts/Menu.tsx'
import { NetworkSelect } from '../parts/NetworkSelect.tsx'
import { Alert, Progress, Warning } from '../parts/Notice.tsx'
import { Screen } from '../parts/Screen.tsx'
import { formatBalance } from '../parts/text.ts'
import { usePage } from '../parts/usePage.ts'
import { useCommands, useShell } from '../shell.ts'
import { Absent } from './Absent.tsx'
import { AddRecoverer } from './AddRecoverer.tsx'
import { assess } from './assess.ts'
import { ClaimOwner } from './ClaimOwner.tsx'
import { EditRecoverer } from './EditRecoverer.tsx'
import { HandOver } from './HandOver.tsx'
import { Kit } from './Kit.tsx'
import { ListedPaymasters } from './ListedPaymasters.tsx'
import { NetworkList } from './NetworkList.tsx'

interface SecurityProps {
  state: UnlockedState
  onRecover(): void
  onCosign(): void
  onBack(): void
}

export function Security({ state, onRecover, onCosign, onBack }: SecurityProps): VNode {
  const { alerts } = useShell()
  const { confirmRecoverers } = useCommands()
  const [page, go] = usePage<'overview' | 'add' | 'handOver' | 'claim' | 'kit' | 'paymasters' | Recoverer>('overview')
  const back = go('overview')
  const { selected, network, standing, keys } = state
  const { status, error } = standing

  if (page === 'add') return <AddRecoverer state={state} onBack={back} />
  if (page === 'handOver') return <HandOver state={state} onBack={back} />
  if (page === 'kit') return <Kit state={state} onBack={back} />
  if (page === 'paymasters') return <ListedPaymasters state={state} onBack={back} />
  if (page === 'claim') return <ClaimOwner state={state} owner={status?.owner ?? selected.owner} onBack={back} />
  if (page !== 'overview') return <EditRecoverer state={state} recoverer={page} onBack={back} />

  const isOurs = status?.owner === selected.owner
  const unapproved = status && isOurs ? unapprovedRecoverers(status, selected) : []
  const unseen = unapproved.filter(({ key }) => !selected.revoked.includes(key))
  return (
    <Screen title="Security" onBack={onBack}>
      <NetworkSelect state={state} />
      <Alert>{error}</Alert>
      {!status && !error && <Progress>Reading the account</Progress>}
      {status && (
        <section class="effect" aria-label="Recoverers">
          <h2>Recoverers of {selected.name}</h2>
          {unapproved.length > 0 && (
            <Warning>
              Some of these were not chosen in this wallet, and each can take the account. Remove any that you do not
              trust.
            </Warning>
          )}
          {status.recoverers.length === 0 ? (
            <p class="empty">None on {network.name}. Add one, so that a lost key is not the end.</p>
          ) : (
            <div class="list">
              {status.recoverers.map((recoverer) => (
                <MenuItem
                  key={recoverer.key}
                  icon={iconOf(keyOf(state, recoverer.key))}
                  title={nameOf(state, recoverer.key)}
                  onClick={go(recoverer)}
                >
                  {recoverer.delaySeconds ? formatDuration(recoverer.delaySeconds) : 'No delay'} ·{' '}
                  {formatBalance(recoverer.feeAllowance)} {network.currency} for fees
                  {unapproved.includes(recoverer) && (
                    <span class="trouble"> · {unseen.includes(recoverer) ? 'not reviewed' : 'you revoked it'}</span>
                  )}
                </MenuItem>
              ))}
            </div>
          )}
          {unseen.length > 0 && (
            <TaskButton work={() => confirmRecoverers(selected.address, unseen)}>I have reviewed them</TaskButton>
          )}
          <Button look="primary" onClick={go('add')}>
            Add a recoverer
          </Button>
        </section>
      )}
      {status && isOurs && unapproved.length === 0 && <Verdict state={state} status={status} />}
      <Absent state={state} />
      <NetworkList state={state} onAdd={go('add')} onClaim={go('claim')} onRecover={onRecover} />
      <section aria-label="Warnings">
        <h2>If a recovery starts</h2>
        <div class="card effect">{alerts}</div>
      </section>
      <div class="list">
        <MenuItem icon="paper" title="Recovery kit" onClick={go('kit')}>
          Steps to print for an heir. No secrets
        </MenuItem>
        <MenuItem icon="key" title="Change the owner" onClick={go('handOver')}>
          {status ? `Now: ${nameOf(state, status.owner)}` : 'Hand the account to another key'}
        </MenuItem>
        <MenuItem icon="coins" title="Paymasters for other keys" onClick={go('paymasters')}>
          Which ones recoverers and session keys may use
        </MenuItem>
        <MenuItem icon="shield" title="Recover an account" onClick={onRecover}>
          With a recoverer's key that you hold
        </MenuItem>
        <MenuItem icon="people" title="Sign for someone" onClick={onCosign}>
          Open a group's request, or a drill
        </MenuItem>
      </div>
      <section class="card effect" aria-label="This wallet's key">
        <Fact label="This wallet's key" value={keys[0]?.id ?? ''} copy />
        <small>
          Give this id to a wallet that you should be able to recover. It is no secret, and not an address to pay.
        </small>
      </section>
    </Screen>
  )
}

function Verdict({ state, status }: { state: UnlockedState; status: AccountStatus }): VNode {
  const { survives, fallsTo } = assess(status.recoverers, state)
  const lists = [
    ['This set-up survives', 'check', survives],
    ['This set-up does not survive', 'alert', fallsTo],
  ] as const
  return (
    <>
      {lists
        .filter(([, , sentences]) => sentences.length > 0)
        .map(([title, icon, sentences]) => (
          <section key={title} aria-label={title}>
            <h2>{title}</h2>
            <ul class={`list verdict ${icon}`}>
              {sentences.map((sentence) => (
                <li key={sentence} class="row top">
                  <Icon name={icon} />
                  {sentence}
                </li>
              ))}
            </ul>
          </section>
        ))}
    </>
  )
}
