import type { VNode } from 'preact'
import type { OperationReview, SharingOffer } from '../../wallet/index.ts'
import { Alert } from '../parts/Notice.tsx'
import { formatFee, visible } from '../parts/text.ts'
import { useTask } from '../parts/useTask.ts'
import { useCommands } from '../shell.ts'
import { ChoiceRow } from './ChoiceRow.tsx'

/** The choice between the aggregator's bundle and going alone. Both prices are in the network's coin. */
export function SendAs({ approval, sharing }: { approval: OperationReview; sharing: SharingOffer }): VNode {
  const { retry } = useCommands()
  const task = useTask()
  const { way, network } = approval
  // With a paymaster, the price in the coin is not what the account would pay.
  const isInCoin = !way || way.type === 'coin'
  const choose = (shared: boolean) => (): Promise<void> =>
    retry(shared && !isInCoin ? { shared, way: { type: 'coin' } } : { shared }).catch((error) =>
      task.run(() => Promise.reject(error)),
    )
  const notes = {
    shared: `In one transaction with other people's, through ${sharing.host}. It may wait for them.${isInCoin ? '' : ` Paid in ${network.currency} only.`}`,
    alone: 'At once, through the bundler.',
  }

  function row(name: 'shared' | 'alone', title: string): VNode {
    const price = sharing[name]
    const cost =
      name === 'alone' && !isInCoin
        ? 'As chosen above'
        : price.state === 'ready' && `Up to ${formatFee(price.most, network.currency)}`
    return (
      <ChoiceRow
        group="sharing"
        title={title}
        cost={cost}
        isChecking={price.state === 'checking'}
        note={price.state === 'unavailable' && !cost ? visible(price.reason) : notes[name]}
        isChosen={sharing.chosen === name}
        onChoose={choose(name === 'shared')}
      />
    )
  }

  return (
    <fieldset class="pay-with">
      <legend>Send</legend>
      <div class="list">
        {row('shared', 'Shared')}
        {row('alone', 'Alone')}
      </div>
      <p class="muted">Each is a ceiling. At first, the wallet chooses the cheaper at today's prices.</p>
      <Alert>{task.error}</Alert>
    </fieldset>
  )
}
