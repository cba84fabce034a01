import type { VNode } from 'preact'
import type { Address } from '../../chain/index.ts'
import { type UnlockedState, unapprovedRecoverers } from '../../wallet/index.ts'
import { keyOf } from '../keys/kinds.ts'
import { Alert, Progress, Warning } from '../parts/Notice.tsx'
import { partOnDemand } from '../parts/onDemand.tsx'
import { Screen } from '../parts/Screen.tsx'
import { NetworkSelect } from '../parts/Select.tsx'

const PaymentCode = partOnDemand(async () => (await import('../holdings/PaymentCode.tsx')).PaymentCode)

/** Why funds sent to the selected account on the selected network would be someone else's. */
export function receivingHazard(state: UnlockedState): string | undefined {
  const { selected, network, standing } = state
  const { status } = standing
  if (!status && selected.owner !== selected.firstOwner)
    return `The address is held back until its owner on ${network.name} can be checked.`
  // Before the factory, which would be deployed in vain.
  if (standing.cannotSign) return standing.cannotSign
  if (state.factory === 'missing')
    return `Sparekey's factory is not on ${network.name} yet. Until someone deploys it, you could not spend what arrives.`
  if (state.factory === 'unknown') return `The address is held back until ${network.name} has been checked.`
  const owner = status?.owner ?? selected.owner
  if (selected.formerOwners.includes(owner)) {
    return `On ${network.name} this account still obeys an old owner, ${owner}. Whoever has that key could take what arrives. Mend it under Security first.`
  }
  if (keyOf(state, owner).kind === 'remote') {
    return `On ${network.name} this account belongs to ${owner}, a key that this wallet does not have. You could not spend what arrives.`
  }
  if (owner !== selected.owner)
    return `On ${network.name} this account has passed to ${owner}, which you did not choose here. See Security.`
  return undefined
}

export function Receive({ state, token, onBack }: { state: UnlockedState; token?: Address; onBack(): void }): VNode {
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
          {status.recovery && (
            <Warning>A recovery is running. What arrives goes to whoever owns the account afterwards.</Warning>
          )}
          {unapprovedRecoverers(status, selected).length > 0 && (
            <Warning>Recoverers that you have not approved can take this account. Review them under Security.</Warning>
          )}
          {selected.owner !== selected.firstOwner && (
            <Warning>
              Ask for {network.name} only. On any network that you have not set up, the account obeys its first key.
            </Warning>
          )}
          <PaymentCode key={network.chainId} state={state} first={token} />
        </>
      )}
    </Screen>
  )
}
