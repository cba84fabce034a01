import type { VNode } from 'preact'
import type { FoundAccount } from '../../account/index.ts'
import { findRecoverer } from '../../account/recovererIntent.ts'
import type { KeyDescriptor } from '../../keys/index.ts'
import { gapOf, type UnlockedState } from '../../wallet/index.ts'
import { ChooseKey } from '../keys/ChooseKey.tsx'
import { keyOf, kindOf } from '../keys/kinds.ts'
import { Button } from '../parts/Button.tsx'
import { formatDuration } from '../parts/duration.ts'
import { FormScreen } from '../parts/FormScreen.tsx'
import { Fact } from '../parts/Identity.tsx'
import { Warning } from '../parts/Notice.tsx'
import { usePage } from '../parts/usePage.ts'
import { useCommands } from '../shell.ts'
import { FindAccount } from './FindAccount.tsx'

interface Progress {
  recoverer?: KeyDescriptor
  account?: FoundAccount
  /** Undefined while the user chooses another than the wallet's own key. */
  newOwner?: KeyDescriptor
}

/** From a recoverer's key to a started recovery. The banner takes it from there. */
export function Recover({ state, onDone, onBack }: { state: UnlockedState; onDone(): void; onBack(): void }): VNode {
  const { act, addByAddress } = useCommands()
  const [{ recoverer, account, newOwner }, go] = usePage<Progress>({})
  const [own] = state.keys

  if (!recoverer) {
    return (
      <ChooseKey title="Recover an account" purpose="use" onKey={(key) => go({ recoverer: key })()} onBack={onBack}>
        Which recoverer do you have? It needs no funds of its own.
      </ChooseKey>
    )
  }
  if (!account) {
    const onFound = (found: FoundAccount): void =>
      go({ recoverer, account: found, newOwner: own && isFitToOwn(own, found, state) ? own : undefined })()
    return <FindAccount state={state} recoverer={recoverer.id} onFound={onFound} onBack={go({})} />
  }
  const { origin, status } = account
  const running = status.recovery?.starter === recoverer.id && status.recovery
  if (running) {
    const isOurs = keyOf(state, running.newOwner).kind !== 'remote'
    const follow = (): Promise<void> => addByAddress(state.network.chainId, status.address, true).then(onDone)
    const withdraw = (): Promise<void> =>
      act(origin, state.network.chainId, { type: 'withdrawRecovery', recoverer }).then(go({ recoverer }))
    return (
      <FormScreen
        title="It has started already"
        action={isOurs ? 'Follow it here' : 'Withdraw it'}
        submit={isOurs ? follow : withdraw}
        onBack={go({ recoverer })}
      >
        <Fact
          label={`This key is recovering the account for: ${kindOf(keyOf(state, running.newOwner))}`}
          value={running.newOwner}
        />
        {!isOurs && (
          <Warning>
            This wallet does not have that key. If you do, open its wallet and the recovery goes on. If not, withdraw it
            and start anew.
          </Warning>
        )}
      </FormScreen>
    )
  }

  if (!newOwner) {
    return (
      <ChooseKey
        title="Choose the new owner"
        purpose="grant"
        onKey={(key) => go({ recoverer, account, newOwner: key })()}
        onBack={go({ recoverer })}
      >
        A key that has owned this account before may be in other hands. A new one is safer.
      </ChooseKey>
    )
  }

  const delay = formatDuration(findRecoverer(status, recoverer.id)?.delaySeconds ?? 0)
  const start = (): Promise<void> =>
    act(origin, state.network.chainId, { type: 'startRecovery', recoverer, newOwner }).then(onDone)
  return (
    <FormScreen title="Start the recovery" action="Start recovery" submit={start} onBack={go({ recoverer })}>
      <div class="card effect">
        <Fact label={`Account, on ${state.network.name}`} value={status.address} />
        <Fact label={`New owner: ${kindOf(newOwner)}`} value={newOwner.id} />
        <Button look="link" onClick={go({ recoverer, account })}>
          Choose another owner
        </Button>
      </div>
      <p class="muted">The account freezes now, and you can finish in {delay}. Until then its owner can cancel.</p>
      {status.recovery && (
        <Warning>
          Another recovery is running, for {status.recovery.newOwner}. Yours replaces it if your delay is shorter.
        </Warning>
      )}
    </FormScreen>
  )
}

/** A key that owns the account or has lost it may be the very reason for this recovery. */
function isFitToOwn({ id }: KeyDescriptor, { origin, status }: FoundAccount, { accounts }: UnlockedState): boolean {
  const known = accounts.find(({ address }) => address === status.address)
  const hasLostIt =
    known && (known.formerOwners.includes(id) || (known.owner === id && gapOf(status, known) === 'unknownOwner'))
  return id !== status.owner && id !== origin.firstOwner && !hasLostIt
}
