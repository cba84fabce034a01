import type { ReadonlySignal } from '@preact/signals'
import type { ComponentChildren, VNode } from 'preact'
import { Button } from '../parts/Button.tsx'
import { Alert, Progress } from '../parts/Notice.tsx'
import { OriginCard } from '../parts/OriginCard.tsx'
import { Screen } from '../parts/Screen.tsx'
import { visible } from '../parts/text.ts'
import { useArmed } from '../parts/useArmed.ts'
import { useTask } from '../parts/useTask.ts'
import { RequestDetails } from './RequestDetails.tsx'
import type { Question, Signer } from './signerDesk.ts'

/** What differs from one signer window to another. */
export interface SignerOffer {
  /** Of the screen on which a signer is chosen. */
  title: string
  signers: ReadonlySignal<Signer[]>
  /** Below the signers. */
  note: ComponentChildren
  /** Below the opener's origin, on every screen. */
  warning?(origin: string): ComponentChildren
}

interface Props {
  origin: string
  offer: SignerOffer
}

export function SignerScreens({
  question,
  ...props
}: Props & { question: ReadonlySignal<Question | undefined> }): VNode {
  return (
    <main class="wallet">
      {question.value ? (
        <QuestionScreen key={question.value.id} question={question.value} {...props} />
      ) : (
        <Screen title="Nothing to answer">
          <OpenedBy {...props} />
          <p class="empty">Go back to the wallet. If it needs more, the request will show here.</p>
        </Screen>
      )}
    </main>
  )
}

function QuestionScreen({ question, origin, offer }: Props & { question: Question }): VNode {
  const { id, request, signer } = question
  const armed = useArmed(`${id}`)
  const task = useTask()
  const disabled = !armed || task.busy
  const approve = (picked: Signer) => () => task.run(() => question.approve(picked))

  const reject = <Button onClick={question.reject}>Reject</Button>
  const footer = (
    <>
      <Alert>{task.error}</Alert>
      {task.busy && <Progress>Waiting for an answer…</Progress>}
      {signer ? (
        <div class="pair">
          {reject}
          <Button look="primary" disabled={disabled} onClick={approve(signer)}>
            Approve
          </Button>
        </div>
      ) : (
        reject
      )}
    </>
  )
  const title = request.method === 'wallet_switchEthereumChain' ? 'Switch network?' : 'Sign this?'
  return (
    <Screen title={signer ? title : offer.title} footer={footer}>
      <OpenedBy origin={origin} offer={offer} />
      <RequestDetails request={request} />
      {!signer &&
        offer.signers.value.map((offered) => (
          <Button key={offered} disabled={disabled} onClick={approve(offered)}>
            {offered.icon && <img class="icon" src={offered.icon} alt="" />}
            {visible(offered.name)}
          </Button>
        ))}
      {!signer && offer.note}
    </Screen>
  )
}

function OpenedBy({ origin, offer }: Props): VNode {
  return (
    <>
      <OriginCard label="Opened by">
        <strong>{origin}</strong>
      </OriginCard>
      {offer.warning?.(origin)}
    </>
  )
}
