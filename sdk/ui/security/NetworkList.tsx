import type { VNode } from 'preact'
import { gapOf, modelRecoverers, type Standing, type UnlockedState } from '../../wallet/index.ts'
import { TaskButton } from '../parts/Button.tsx'
import { Progress } from '../parts/Notice.tsx'
import { formatBalance, plural, shortAddress } from '../parts/text.ts'
import { useCommands } from '../shell.ts'

/** How the selected account stands on each network. */
export function NetworkList({ state, onAdd }: { state: UnlockedState; onAdd(): void }): VNode {
  return (
    <section aria-label="Networks">
      <h2>Protection is per network</h2>
      <ul class="list">
        {state.standings
          .filter(({ account }) => account === state.selected.address)
          .map((standing) => (
            <Row key={standing.network.chainId} state={state} standing={standing} onAdd={onAdd} />
          ))}
      </ul>
    </section>
  )
}

function Row({
  state,
  standing: { network, status, error },
  onAdd,
}: {
  state: UnlockedState
  standing: Standing
  onAdd(): void
}): VNode {
  const { act, selectNetwork } = useCommands()
  const { selected, standings, keys } = state
  const gap = status && !error && !status.recovery && gapOf(status, selected)
  const mend = (): Promise<void> => act(selected, network.chainId, { type: 'mend' })
  const has = (id: string): boolean => keys.some((key) => key.id === id)

  function verdict(): VNode | string {
    if (error) return error
    if (!status) return <Progress>Reading</Progress>
    const holds = `${formatBalance(status.balance)} ${network.currency}`
    if (status.recovery) return 'A recovery is running.'
    if (gap === 'oldOwner') return `Still obeys an old owner, ${shortAddress(status.owner)}. Holds ${holds}.`
    if (gap === 'unknownOwner') return `Belongs to ${shortAddress(status.owner)}, a key that this wallet does not know.`
    if (gap === 'unprotectedFunds') return `Holds ${holds} with no recoverer.`
    return status.recoverers.length > 0
      ? `${plural(status.recoverers.length, 'recoverer')}.`
      : `No recoverers, and no ${network.currency} yet.`
  }

  function remedy(): VNode | undefined {
    if (gap === 'unprotectedFunds' && modelRecoverers(standings, selected).length === 0) {
      return <TaskButton work={() => selectNetwork(network.chainId).then(onAdd)}>Protect it</TaskButton>
    }
    if (gap === 'unprotectedFunds') return <TaskButton work={mend}>Copy my recoverers here</TaskButton>
    if (!gap || !status) return undefined
    if (!has(status.owner) && status.recoverers.some(({ key }) => has(key)))
      return <TaskButton work={mend}>Recover it here</TaskButton>
    return gap === 'oldOwner' ? (
      <TaskButton work={mend}>{has(status.owner) ? 'Update the owner here' : 'Update it with the old key'}</TaskButton>
    ) : undefined
  }

  return (
    <li class="effect" aria-label={network.name}>
      <span class="lines">
        <strong>{network.name}</strong>
        <small class={gap || error ? 'trouble' : ''}>{verdict()}</small>
      </span>
      {remedy()}
    </li>
  )
}
