import type { VNode } from 'preact'
import type { Network } from '../../chain/index.ts'
import type { OperationReview, Price, UnlockedState } from '../../wallet/index.ts'
import { useCommands } from '../commands.ts'
import { TaskButton } from '../parts/Button.tsx'
import { Icon } from '../parts/Icon.tsx'
import { Alert, Progress, Warning } from '../parts/Notice.tsx'
import { Screen } from '../parts/Screen.tsx'
import { formatFee, shortAddress, visible } from '../parts/text.ts'
import { Decision } from './Decision.tsx'
import { describeEffect, type EffectText } from './describeEffect.ts'

interface OperationApprovalProps {
  approval: OperationReview & { id: string }
  state: UnlockedState
  asker: VNode
}

export function OperationApproval({ approval, state, asker }: OperationApprovalProps): VNode {
  const { getTestFunds, retry } = useCommands()
  const { id, account, network, effects, setback, price } = approval
  const name = state.accounts.find(({ address }) => address === account)?.name

  const obstacle = price.state === 'blocked' && (
    <>
      <Alert>{price.reason}</Alert>
      {price.needsFunds && network.faucet ? (
        <TaskButton work={() => getTestFunds(account, network.chainId)}>Get test funds</TaskButton>
      ) : (
        <TaskButton work={retry}>Try again</TaskButton>
      )}
    </>
  )

  return (
    <Screen
      title="Review"
      footer={
        <>
          {obstacle}
          <Decision id={id} ready={price.state === 'ready'} />
        </>
      }
    >
      {setback && <Warning>Nothing was sent. {visible(setback)}</Warning>}
      {effects.map((effect, index) => (
        <EffectCard key={index} {...describeEffect(effect, network.currency)} />
      ))}
      {asker}
      <dl class="card terms">
        <dt>Account</dt>
        <dd>
          {name} <small class="mono">{shortAddress(account)}</small>
        </dd>
        <dt>Network</dt>
        <dd>{network.name}</dd>
        <dt>Fee</dt>
        <dd>
          <Fee price={price} network={network} />
        </dd>
      </dl>
      {price.state === 'ready' && (
        <details>
          <summary>Raw operation (EntryPoint v{price.version})</summary>
          <pre>{JSON.stringify(price.raw, null, 1)}</pre>
        </details>
      )}
    </Screen>
  )
}

function EffectCard({ icon, title, explanation, warning, facts }: EffectText): VNode {
  return (
    <section class="card effect">
      <h2 class="row">
        <span class="badge accent">
          <Icon name={icon} />
        </span>
        {title}
      </h2>
      {explanation && <p class="muted">{explanation}</p>}
      {warning && <Warning>{warning}</Warning>}
      {facts.map(([label, value]) => (
        <p key={label} class="lines">
          <small>{label}</small>
          <span class="mono">{value}</span>
        </p>
      ))}
    </section>
  )
}

function Fee({ price, network }: { price: Price; network: Network }): VNode {
  if (price.state === 'preparing') return <Progress>Working it out</Progress>
  if (price.state === 'blocked') return <>Unknown</>
  return (
    <span class="lines">
      <strong>Up to {formatFee(price.maxFee, network.currency)}</strong>
      {price.createsAccount && <small>Includes creating your account</small>}
    </span>
  )
}
