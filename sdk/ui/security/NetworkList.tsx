import type { VNode } from 'preact'
import type { Address } from '../../chain/index.ts'
import { gapOf, type Standing, type UnlockedState, unapprovedRecoverers } from '../../wallet/index.ts'
import { keyOf, nameOf } from '../keys/kinds.ts'
import { TaskButton } from '../parts/Button.tsx'
import { concealableBalance } from '../parts/Concealable.tsx'
import { Progress } from '../parts/Notice.tsx'
import { plural, shortAddress } from '../parts/text.ts'
import { useReading } from '../parts/useReading.ts'
import { useCommands } from '../shell.ts'

interface NetworkListProps {
  state: UnlockedState
  /** Each is called once its network is the selected one. */
  onAdd(): void
  onClaim(): void
  onRecover(): void
}

/** How the selected account stands on each network. */
export function NetworkList(props: NetworkListProps): VNode {
  const { standings, selected } = props.state
  return (
    <section aria-label="Networks">
      <h2>Protection is per network</h2>
      <ul class="list">
        {standings
          .filter(({ account }) => account === selected.address)
          .map((standing) => (
            <Row key={`${standing.account} ${standing.network.chainId}`} standing={standing} {...props} />
          ))}
      </ul>
      <small>Only these networks are watched. A recovery on any other goes unnoticed; add it in Settings.</small>
    </section>
  )
}

function Row({
  state,
  standing: { network, status, error, cannotSign },
  onAdd,
  onClaim,
  onRecover,
}: NetworkListProps & { standing: Standing }): VNode {
  const { act, readHoldings, selectNetwork } = useCommands()
  const { selected } = state
  // A node that is down shows in the standing.
  const { value: holdings } = useReading(() => readHoldings(selected.address, network.chainId))
  const gap = status && !error && !status.recovery && gapOf(status, selected, holdings)
  const strangers = status ? unapprovedRecoverers(status, selected).map(({ key }) => key) : []
  const has = (id: Address): boolean => keyOf(state, id).kind !== 'remote'
  const mend = (label: string): VNode => (
    <TaskButton work={() => act(selected, network.chainId, { type: 'mend' })}>{label}</TaskButton>
  )
  const goThere = (label: string, next?: () => void): VNode => (
    <TaskButton work={() => selectNetwork(network.chainId).then(next)}>{label}</TaskButton>
  )

  function verdict(): VNode | string {
    if (error) return error
    if (!status) return <Progress>Reading</Progress>
    const holds = concealableBalance(state, status.balance, network.currency)
    if (status.recovery) return 'A recovery is running.'
    if (cannotSign) return `${cannotSign} Holds ${holds}.`
    if (gap === 'oldOwner') return `Still obeys an old owner, ${shortAddress(status.owner)}. Holds ${holds}.`
    if (gap === 'unknownOwner')
      return `Belongs to "${nameOf(state, status.owner)}", which you did not choose here. Holds ${holds}. If nobody you trust did this, your owner key is stolen.`
    if (gap === 'missingRecoverer') return 'Lacks a recoverer that you chose, or gives it a longer delay.'
    if (gap === 'unapprovedRecoverer')
      return `Can be recovered on terms that you have not approved, by ${strangers.map((id) => `"${nameOf(state, id)}"`).join(' and ')}.`
    if (gap === 'unprotectedFunds') return `Holds ${status.balance ? holds : 'tokens or NFTs'} with no recoverer.`
    return status.recoverers.length > 0
      ? `${plural(status.recoverers.length, 'recoverer')}.`
      : 'No recoverers, and no funds yet.'
  }

  function remedy(): VNode | false | undefined {
    if (!gap || !status) return undefined
    const hasSetUp = selected.recoverers.length > 0
    if (gap === 'unprotectedFunds') return hasSetUp ? mend('Copy my recoverers here') : goThere('Protect it', onAdd)
    if (gap === 'missingRecoverer') return mend('Copy my recoverers here')
    if (gap === 'unknownOwner') return goThere('Recover it to a new key', onRecover)
    if (gap === 'unapprovedRecoverer') {
      if (hasSetUp || strangers.every((id) => selected.revoked.includes(id))) return mend('Match my recoverers here')
      return network.chainId !== state.network.chainId && goThere('Review them')
    }
    if (has(status.owner)) return mend('Update the owner here')
    if (status.recoverers.some(({ key }) => has(key))) return mend('Recover it here')
    return mend('Update it with the old key')
  }

  return (
    <li class="effect" aria-label={network.name}>
      <span class="lines">
        <strong>{network.name}</strong>
        <small class={gap || error || cannotSign ? 'trouble' : ''}>{verdict()}</small>
      </span>
      {remedy()}
      {(gap === 'unknownOwner' || gap === 'oldOwner') && (
        <TaskButton look="link" work={() => selectNetwork(network.chainId).then(onClaim)}>
          That owner is the right one
        </TaskButton>
      )}
    </li>
  )
}
