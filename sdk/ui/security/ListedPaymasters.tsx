import type { VNode } from 'preact'
import type { UnlockedState } from '../../wallet/index.ts'
import { TaskButton } from '../parts/Button.tsx'
import { Fact } from '../parts/Identity.tsx'
import { Alert, Progress, Warning } from '../parts/Notice.tsx'
import { Screen } from '../parts/Screen.tsx'
import { useReading } from '../parts/useReading.ts'
import { useCommands } from '../shell.ts'

export function ListedPaymasters({ state, onBack }: { state: UnlockedState; onBack(): void }): VNode {
  const { readListings, listPaymaster } = useCommands()
  const { selected, network, activity } = state
  const payer = { account: selected.address, chainId: network.chainId }
  const changes = activity.filter(({ effects }) => effects.some(({ type }) => type === 'listPaymaster'))
  const states = changes.map(({ outcome }) => outcome.state)
  const { value, error, stale } = useReading(() => readListings(payer), {
    subject: JSON.stringify(payer),
    revision: states.join(),
  })
  const isBusy = stale || states.includes('pending')
  return (
    <Screen title="Paymasters for other keys" onBack={onBack}>
      <p class="muted">
        Recoverers and session keys can use only a paymaster that you allow. With one that sponsors, a recovery needs no{' '}
        {network.currency} in the account. A change of owner empties this list.
      </p>
      <Warning>
        A paymaster that charges in a token sets its own rate, and a key's fee allowance does not cap that. A stolen key
        could burn the tokens that you have allowed the paymaster, so keep those allowances small.
      </Warning>
      <Alert>{error ?? value?.trouble}</Alert>
      {isBusy && <Progress>Reading the account</Progress>}
      {value?.contracts.length === 0 && !network.paymaster && (
        <p class="empty">{network.name} has no paymaster. Set one under Settings, Networks.</p>
      )}
      {value?.contracts.map(({ address, host, listed }) => (
        <section key={address} class="card effect" aria-label={address}>
          <h2>{listed ? 'Allowed' : 'Not allowed'}</h2>
          <Fact label={host ? `The contract that ${host} names` : 'A paymaster from before'} value={address} />
          <TaskButton disabled={isBusy} work={() => listPaymaster(payer, address, !listed)}>
            {listed ? 'Stop allowing it' : 'Allow it'}
          </TaskButton>
        </section>
      ))}
    </Screen>
  )
}
