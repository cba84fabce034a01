import type { VNode } from 'preact'
import type { UnlockedState } from '../../wallet/index.ts'
import { keyOf } from '../keys/kinds.ts'
import { Fact } from '../parts/Identity.tsx'
import { Alert, Progress, Warning } from '../parts/Notice.tsx'
import { Screen } from '../parts/Screen.tsx'
import { NetworkSelect } from '../parts/Select.tsx'

/** Why funds sent to the selected account on the selected network would be someone else's. */
export function receivingHazard(state: UnlockedState): string | undefined {
  const { selected, network, standing } = state
  const owner = standing.status?.owner ?? selected.owner
  if (owner !== selected.owner && selected.formerOwners.includes(owner)) {
    return `On ${network.name} this account still obeys an old owner, ${owner}. Whoever has that key could take what arrives. Mend it under Security first.`
  }
  if (keyOf(state, owner).kind === 'remote') {
    return `On ${network.name} this account belongs to ${owner}, a key that this wallet does not have. You could not spend what arrives.`
  }
  return undefined
}

export function Receive({ state, onBack }: { state: UnlockedState; onBack(): void }): VNode {
  const { selected, network, standing } = state
  const { status, error } = standing
  const refusal = error ? `The address is held back until its owner can be checked. ${error}` : receivingHazard(state)
  return (
    <Screen title="Receive" onBack={onBack}>
      <NetworkSelect state={state} />
      <Alert>{refusal}</Alert>
      {!refusal && !status && <Progress>Checking who owns the account</Progress>}
      {!refusal && status && (
        <>
          <div class="card effect">
            <Fact label={`${selected.name}, on ${network.name}`} value={selected.address} copy />
          </div>
          {status.recovery && (
            <Warning>A recovery is running. What arrives goes to whoever owns the account afterwards.</Warning>
          )}
          {selected.unreviewed && (
            <Warning>The previous owner's recoverers can still take this account. Review them under Security.</Warning>
          )}
          {selected.owner !== selected.firstOwner && (
            <Warning>
              Ask for {network.name} only. On any network that you have not set up, the account obeys its first key.
            </Warning>
          )}
        </>
      )}
    </Screen>
  )
}
