import type { VNode } from 'preact'
import { useRef, useState } from 'preact/hooks'
import { isOfPhrase, isSameWay, type OperationReview, operationOf, type UnlockedState } from '../../wallet/index.ts'
import { ActivityRow } from '../home/ActivityRow.tsx'
import { Sign } from '../keys/Gather.tsx'
import { nameOf } from '../keys/kinds.ts'
import { Button, TaskButton } from '../parts/Button.tsx'
import { Fact } from '../parts/Identity.tsx'
import { Alert, Progress, Warning } from '../parts/Notice.tsx'
import { Screen } from '../parts/Screen.tsx'
import { formatFee, shortAddress, visible } from '../parts/text.ts'
import { usePage } from '../parts/usePage.ts'
import { CostNotes } from '../paying/CostNotes.tsx'
import { type AllowanceNeed, FeeAllowance } from '../paying/FeeAllowance.tsx'
import { ChooseAnother, PayWith } from '../paying/PayWith.tsx'
import { SendAs } from '../paying/SendAs.tsx'
import { fallbackSentence, sharingNote } from '../paying/sharingText.ts'
import { costText } from '../paying/wayText.ts'
import { AdjustGrant } from '../sessions/AdjustGrant.tsx'
import { GrantNotes } from '../sessions/GrantNotes.tsx'
import { useCommands } from '../shell.ts'
import { Asker } from './Asker.tsx'
import { Changes } from './Changes.tsx'
import { Decision } from './Decision.tsx'
import { describeEffect, summarise } from './describeEffect.ts'
import { EffectCards } from './EffectCards.tsx'
import { FeeChoice } from './FeeChoice.tsx'
import { Flags } from './Flags.tsx'
import { failureSentence } from './failureSentence.ts'
import { tokensIn, useAssets } from './useAssets.ts'
import { useSimulation } from './useSimulation.ts'

const replacementTitles = { speedUp: 'Send at a new price', cancel: 'Cancel this operation' }

export function OperationApproval({
  approval,
  state,
}: {
  approval: OperationReview & { id: string }
  state: UnlockedState
}): VNode {
  const { approve, retry, share } = useCommands()
  const { id, site, account, network, callData, effects, lowerable, replacing, plain, setback, price } = approval
  // By id, so that an operation that has changed is reviewed again before it is signed.
  const [signingId, go] = usePage<string | undefined>(undefined)
  const ready = price.state === 'ready' ? price : undefined
  const name = state.accounts.find(({ address }) => address === account)?.name
  const { chainId } = network
  const { simulation, isAwaited } = useSimulation(
    callData && { account, chainId, callData },
    useRound(price.state === 'preparing'),
  )
  const assetAt = useAssets(chainId, tokensIn(replacing?.effects ?? []))
  // The simulation knows which call fails, and more errors than the bundler's answer is read for.
  const failure =
    simulation?.state === 'reverts' && price.state === 'blocked' && /would fail/.test(price.reason)
      ? failureSentence(simulation, effects.length)
      : undefined
  const [editing, edit] = useState<number>()
  const [flagged, setFlagged] = useState<number[]>([])
  const lower = (position: number, amount: bigint): Promise<void> => retry({ caps: { [position]: amount } })
  const grant = effects.find((effect) => effect.type === 'grantSessionKey')
  const [isAdjusting, adjust] = usePage(false)
  const [allowing, allow] = useState<AllowanceNeed>()
  const showsChanges = replacing?.purpose !== 'cancel' && !(grant && effects.length === 1)
  // A limit that is only typed is not yet in what would be signed.
  const isHeld = (showsChanges && isAwaited) || (lowerable !== undefined && editing !== undefined)

  if (isAdjusting && grant && approval.grantOffer) {
    return <AdjustGrant offer={approval.grantOffer} terms={grant} network={network} onBack={adjust(false)} />
  }
  if (allowing) return <FeeAllowance need={allowing} payer={{ account, chainId }} onBack={() => allow(undefined)} />
  if (ready && signingId === id) {
    return (
      <Sign
        signer={ready.signer}
        request={ready.request}
        action="Send"
        onSigned={(signature) => approve(id, { signature })}
        onBack={go(undefined)}
      />
    )
  }

  function goOn(): unknown {
    if (ready && isOfPhrase(ready.signer)) return approve(id, {})
    const kind = ready?.signer.kind
    // Other keys are asked straight from the click, or the browser would block their prompt.
    return kind === 'threshold' || kind === 'remote' ? share(id).then(go(id)) : go(id)()
  }

  const sharedFee = replacing?.sharedFee
  const offersOtherWay = price.state === 'blocked' || setback || plain || !site
  return (
    <Screen
      title={sharedFee !== undefined ? 'Send it alone?' : replacing ? replacementTitles[replacing.purpose] : 'Review'}
      footer={
        <>
          {price.state !== 'blocked' && <Flags positions={flagged} />}
          <Obstacle approval={approval} state={state} failure={failure} />
          <Decision id={id} ready={ready !== undefined && !isHeld} onApprove={goOn} />
        </>
      }
    >
      {setback && <Warning>It has not gone through. {visible(setback)}</Warning>}
      {sharedFee !== undefined && <p class="card">{fallbackSentence(sharedFee, network.currency)}</p>}
      {/* A grant moves nothing yet, so what leads is who gets it. */}
      {site && grant && <Asker site={site} />}
      {replacing?.purpose === 'cancel' ? (
        <section class="card effect">
          <h2>
            Cancel:{' '}
            {summarise(replacing.effects.map((effect) => describeEffect(effect, network.currency, state, assetAt)))}
          </h2>
          <p class="muted">
            An operation that does nothing takes its place, for a fee. The first may still get in before it.
          </p>
        </section>
      ) : (
        <>
          {!failure && showsChanges && (callData || price.state === 'preparing') && (
            <Changes simulation={simulation} network={network} effects={effects} />
          )}
          {site && !grant && <Asker site={site} />}
          <EffectCards
            effects={effects}
            account={account}
            network={network}
            simulation={simulation}
            lowering={lowerable && { asked: lowerable, editing, edit, lower }}
            onFlagged={setFlagged}
          />
        </>
      )}
      {replacing?.purpose === 'speedUp' && sharedFee === undefined && (
        <p class="muted">This takes the place of the earlier try. Only one of the two can land.</p>
      )}
      {grant && <GrantNotes approval={approval} state={state} onAdjust={adjust(true)} />}
      <dl class="card terms">
        <dt>Account</dt>
        <dd>
          {name} <small class="mono">{name ? shortAddress(account) : account}</small>
        </dd>
        <dt>Network</dt>
        <dd>
          {network.name} <small>chain {network.chainId}</small>
        </dd>
        {ready && !isOfPhrase(ready.signer) && (
          <>
            <dt>Signed by</dt>
            <dd>{nameOf(state, ready.signer.id)}</dd>
          </>
        )}
        <dt>Fee</dt>
        <dd>
          <Fee approval={approval} />
        </dd>
      </dl>
      {!plain && <PayWith approval={approval} onAllow={allow} />}
      {!plain && ready && <CostNotes way={approval.way} cost={ready.cost} />}
      {!plain && approval.sharing && <SendAs approval={approval} sharing={approval.sharing} />}
      {plain ? <PlainPayment approval={approval} /> : <FeeChoice approval={approval} />}
      {offersOtherWay && (
        <Button look="link" onClick={() => retry({ plain: !plain })}>
          {plain ? 'Use the bundler' : 'Send without a bundler'}
        </Button>
      )}
      {ready?.request.subject.type === 'operation' ? (
        <details>
          <summary>Raw operation (EntryPoint v{operationOf(ready.request)?.domain.version})</summary>
          <pre>{JSON.stringify(ready.request.subject.operation, null, 1)}</pre>
        </details>
      ) : (
        callData && (
          <details>
            <summary>Raw call data</summary>
            <pre>{callData}</pre>
          </details>
        )
      )}
    </Screen>
  )
}

/** How often the operation has been worked out anew, as it is after funds arrive or an earlier one lands. */
function useRound(isPreparing: boolean): number {
  const last = useRef({ isPreparing, round: 0 })
  const { round } = last.current
  last.current = { isPreparing, round: isPreparing && !last.current.isPreparing ? round + 1 : round }
  return last.current.round
}

function Obstacle({
  approval: { price, network, account, way, ways },
  state,
  failure,
}: {
  failure: string | undefined
  approval: OperationReview
  state: UnlockedState
}): VNode | null {
  const { getTestFunds, retry } = useCommands()
  if (price.state === 'waiting') {
    const earlier = state.activity.find(({ id }) => id === price.earlierId)
    return (
      <>
        <p role="status">This waits for an earlier operation of the account:</p>
        <ul class="list">{earlier && <ActivityRow entry={earlier} currency={network.currency} />}</ul>
        {price.canGoAhead && (
          <TaskButton look="link" work={() => retry({ ahead: true })}>
            Go ahead without it
          </TaskButton>
        )}
      </>
    )
  }
  if (price.state !== 'blocked') return null
  const hasOtherWay = ways.some((offer) => offer.state === 'ready' && !isSameWay(offer.way, way))
  return (
    <>
      <Alert>{failure ?? price.reason}</Alert>
      {hasOtherWay && <ChooseAnother />}
      {price.needsFunds && network.faucet ? (
        <TaskButton work={() => getTestFunds(account, network.chainId)}>Get test funds</TaskButton>
      ) : (
        <TaskButton work={() => retry({})}>Try again</TaskButton>
      )}
    </>
  )
}

function Fee({ approval }: { approval: OperationReview }): VNode {
  const { price, network, plain } = approval
  const note = !plain && sharingNote(approval)
  if (price.state === 'preparing') return <Progress>Working it out</Progress>
  if (price.state !== 'ready') return <>Unknown</>
  return (
    <span class="lines">
      <strong>{plain ? 'None for the account' : costText(price.cost, network.currency)}</strong>
      {note && <small>{note}</small>}
      {price.createsAccount && <small>Includes creating your account</small>}
    </span>
  )
}

function PlainPayment({ approval: { price, network } }: { approval: OperationReview }): VNode | null {
  const { getTestFunds, retry } = useCommands()
  if (price.state !== 'ready') return null
  const { payer } = price
  const cost = payer && formatFee(payer.cost, network.currency)
  return (
    <section class="card effect" aria-label="Payment">
      <p>
        {payer?.canPay
          ? `This wallet's own key pays for a plain transaction, up to about ${cost}.`
          : 'You will get a transaction to send from any wallet that can pay for it.'}
        {payer?.canPay === false && ` Or put ${cost} on this wallet's own key, and it sends it for you.`}
      </p>
      {payer && <Fact label="This wallet's key" value={payer.address} copy />}
      {payer?.canPay === false && (
        <TaskButton work={() => (network.faucet ? getTestFunds(payer.address, network.chainId) : retry({}))}>
          {network.faucet ? 'Get test funds' : 'Check its balance again'}
        </TaskButton>
      )}
    </section>
  )
}
