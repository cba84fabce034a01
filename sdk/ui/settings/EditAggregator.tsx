import { useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import type { Network } from '../../chain/index.ts'
import type { AggregatorChoice } from '../../wallet/networkSetup/saveAggregator.ts'
import { TaskButton } from '../parts/Button.tsx'
import { Field } from '../parts/Field.tsx'
import { FormScreen } from '../parts/FormScreen.tsx'
import { useCommands } from '../shell.ts'

interface EditAggregatorProps {
  network: Network
  /** The URL in the wallet's configuration. */
  usual: string | undefined
  onBack(): void
}

export function EditAggregator({ network, usual, onBack }: EditAggregatorProps): VNode {
  const { setAggregator } = useCommands()
  const { chainId, name, aggregatorUrl } = network
  const url = useSignal(aggregatorUrl ?? '')
  const host = URL.canParse(url.value) && new URL(url.value).host
  const choose = (choice: AggregatorChoice) => () => setAggregator(chainId, choice).then(onBack)

  return (
    <FormScreen title="Aggregator" action="Check and save" submit={choose({ url: url.value })} onBack={onBack}>
      <p class="muted">
        An aggregator puts many people's operations on {name} into one transaction, under one signature. Only accounts
        with a BLS key use it, and they can always send alone.
      </p>
      <p class="card">
        <strong>{host || 'It'}</strong> will see your IP address, and each operation that you review for such an
        account. It can delay one, but cannot change it.
      </p>
      <Field label="Aggregator URL" value={url} />
      {aggregatorUrl && (
        <TaskButton look="link" work={choose('none')}>
          Remove the aggregator
        </TaskButton>
      )}
      {usual && usual !== aggregatorUrl && (
        <TaskButton look="link" work={choose('default')}>
          Go back to the default, {new URL(usual).host}
        </TaskButton>
      )}
    </FormScreen>
  )
}
