import type { VNode } from 'preact'
import { revokeSessionKeyCall } from '../../account/sessions/calls.ts'
import type { Address } from '../../chain/index.ts'
import { maxRevocations } from '../../wallet/allowances/revocations.ts'
import type { UnlockedState } from '../../wallet/index.ts'
import { useAssets } from '../approval/useAssets.ts'
import { Button, TaskButton } from '../parts/Button.tsx'
import { Alert, Progress, Warning } from '../parts/Notice.tsx'
import { Screen } from '../parts/Screen.tsx'
import { visible } from '../parts/text.ts'
import { usePage } from '../parts/usePage.ts'
import { useCommands } from '../shell.ts'
import { GrantCard } from './GrantCard.tsx'
import { GrantForm } from './GrantForm.tsx'
import { tokensOf } from './grantText.ts'
import { useGrants } from './useGrants.ts'
import './sessions.css'

export function SessionKeys({ state, onBack }: { state: UnlockedState; onBack(): void }): VNode {
  const { sendCalls } = useCommands()
  const { selected, network, standing } = state
  const { chainId } = network
  const [isGranting, go] = usePage(false)
  const { value: grants, error } = useGrants(state, selected.address, chainId)
  const assetAt = useAssets(chainId, grants?.flatMap(tokensOf) ?? [])
  if (isGranting) return <GrantForm state={state} onBack={go(false)} />

  const isFrozen = standing.status?.recovery !== undefined || grants?.some((grant) => grant.state === 'paused')
  const own = state.activity.filter((entry) => entry.account === selected.address && entry.chainId === chainId)
  const coming = own.flatMap(({ outcome, effects }) => (outcome.state === 'pending' ? effects : []))
  const isEnding = (key: Address): boolean =>
    coming.some((effect) => effect.type === 'revokeSessionKey' && effect.key === key)
  // Latest expiry first, so that expired grants come last.
  const sorted = grants?.toSorted((a, b) => b.expiry - a.expiry) ?? []
  const open = sorted.map(({ key }) => key).filter((key) => !isEnding(key))
  const revoke = (keys: Address[]): Promise<string> =>
    sendCalls(
      selected.address,
      chainId,
      keys.map((key) => revokeSessionKeyCall(selected, key)),
    )

  const [newest] = own
  const failure =
    newest?.effects.some(({ type }) => type.endsWith('SessionKey')) && newest.outcome.state === 'failed'
      ? newest.outcome.reason
      : undefined
  const footer = !isFrozen && (
    <>
      {open.length > 1 && (
        <TaskButton work={() => revoke(open.slice(0, maxRevocations))}>
          {open.length > maxRevocations ? `Revoke the first ${maxRevocations}` : 'Revoke all'}
        </TaskButton>
      )}
      <Button look="primary" onClick={go(true)}>
        Grant a key
      </Button>
    </>
  )
  return (
    <Screen title="Session keys" onBack={onBack} footer={footer}>
      <p class="muted">
        These keys can use {selected.name} on {visible(network.name)} without asking you. Disconnecting a site does not
        end its key.
      </p>
      {isFrozen && (
        <Warning>
          A recovery is running, so all session keys are paused. They work again if it is cancelled, and end if it is
          finished.
        </Warning>
      )}
      <Alert>{error ?? failure}</Alert>
      {!grants && !error && <Progress>Reading the grants</Progress>}
      {coming.some(({ type }) => type === 'grantSessionKey') && <Progress>Granting a key</Progress>}
      {grants?.length === 0 && (
        <p class="empty">No session keys. A dapp can ask for one, or you can grant one below.</p>
      )}
      {sorted.length > 0 && (
        <ul class="grants" aria-label="Grants">
          {sorted.map((grant) => (
            <GrantCard
              key={grant.key}
              {...{ grant, network, assetAt }}
              isEnding={isEnding(grant.key)}
              revoke={isFrozen ? undefined : () => revoke([grant.key])}
            />
          ))}
        </ul>
      )}
    </Screen>
  )
}
