import type { VNode } from 'preact'
import type { Address } from '../../chain/index.ts'
import { type UnlockedState, unapprovedRecoverers } from '../../wallet/index.ts'
import { NetworkSelect } from '../parts/NetworkSelect.tsx'
import { Alert, Progress, Warning } from '../parts/Notice.tsx'
import { partOnDemand } from '../parts/onDemand.tsx'
import { Screen } from '../parts/Screen.tsx'
import { receivingHazard } from './receivingHazard.ts'

const PaymentCode = partOnDemand(async () => (await import('../holdings/PaymentCode.tsx')).PaymentCode)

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
