import type { VNode } from 'preact'
import type { Address } from '../../chain/index.ts'
import type { UnlockedState } from '../../wallet/index.ts'
import { keyOf, kindOf, nameOf } from '../keys/kinds.ts'
import { formatDuration } from '../parts/duration.ts'
import { FormScreen } from '../parts/FormScreen.tsx'
import { Fact } from '../parts/Identity.tsx'
import { print } from '../parts/print.ts'
import { useShell } from '../shell.ts'

export function Kit({ state, onBack }: { state: UnlockedState; onBack(): void }): VNode {
  const sheet = <Sheet state={state} hostUrl={useShell().config.hostUrl} />
  const page = (
    <>
      <h1>Sparekey recovery kit</h1>
      {sheet}
    </>
  )
  return (
    <FormScreen title="Recovery kit" action="Print" submit={() => print(page)} onBack={onBack}>
      {sheet}
    </FormScreen>
  )
}

/** Leaves out the networks' URLs, which can hold API keys. */
function Sheet({ state, hostUrl }: { state: UnlockedState; hostUrl: string }): VNode {
  const { address, name, factory, firstOwner, index, owner } = state.selected
  return (
    <article class="kit">
      <p>
        This holds no secret and cannot move funds. It tells the holder of a recoverer's key how to take over "{name}".
      </p>
      <Fact label="Account address" value={address} />

      <h2>Steps</h2>
      <ol>
        <li>Find one of the recoverers listed below: a device, a paper phrase, a passkey or a group's members.</li>
        <li>
          Open Sparekey ({hostUrl}, or its browser extension) and choose "Recover an account". Create a wallet when
          asked, and write down its phrase: it will own the account.
        </li>
        <li>Choose the recoverer's kind of key. If the account is not found by itself, type its address from above.</li>
        <li>Start the recovery. The account pays the fee. If it cannot, choose "Send without a bundler".</li>
        <li>Wait for the delay. Meanwhile nothing can leave the account, and its present owner can cancel.</li>
        <li>Press "Finish recovery", then remove any recoverer that you do not trust.</li>
        <li>Repeat on every network below that lists the recoverer.</li>
      </ol>

      <h2>Networks, on {new Date().toLocaleDateString(undefined, { dateStyle: 'long' })}</h2>
      {state.standings
        .filter(({ account }) => account === address)
        .map(({ network, status }) => (
          <section key={network.chainId} class="effect">
            <strong>
              {network.name}, chain id {network.chainId}
            </strong>
            {!status && <p>Could not be read.</p>}
            {status?.recoverers.length === 0 && <p>No recoverers.</p>}
            {status?.recoverers.map(({ key, delaySeconds }) => (
              <KeyFacts
                key={key}
                state={state}
                id={key}
                label={`${nameOf(state, key)}, after ${formatDuration(delaySeconds)}`}
              />
            ))}
          </section>
        ))}

      <h2>Without Sparekey</h2>
      <p>
        From a recoverer's address, call <code>startRecovery(newOwner)</code> on the account, and after the delay{' '}
        <code>finishRecovery()</code>. Where the account does not exist yet,{' '}
        <code>createAccount(firstOwner, index)</code> on the factory creates it, for the first owner.
      </p>
      <Fact label="Factory" value={factory} />
      <KeyFacts state={state} id={firstOwner} label="First owner" />
      <Fact label="Index" value={String(index)} />
      {owner !== firstOwner && <KeyFacts state={state} id={owner} label="Present owner" />}
    </article>
  )
}

/** A group's id is a hash, so without its members and threshold nobody could sign for it. */
function KeyFacts({ state, id, label }: { state: UnlockedState; id: Address; label: string }): VNode {
  const key = keyOf(state, id)
  return (
    <>
      <Fact label={`${label} (${kindOf(key)})`} value={id} />
      {key.kind === 'threshold' &&
        key.members.map((member) => <Fact key={member.id} label={`Member (${kindOf(member)})`} value={member.id} />)}
    </>
  )
}
