import { useSignal } from '@preact/signals'
import type { ComponentChildren, VNode } from 'preact'
import { useEffect } from 'preact/hooks'
import type { Message } from '../../account/nesting.ts'
import type { Address, Hex, Network } from '../../chain/index.ts'
import type { Operation } from '../../userop/index.ts'
import {
  type Cost,
  effectsOf,
  hidesPower,
  operationOf,
  parseSigningRequest,
  type SigningRequest,
  signerOf,
  type UnlockedState,
} from '../../wallet/index.ts'
import { Changes } from '../approval/Changes.tsx'
import { EffectCards } from '../approval/EffectCards.tsx'
import { useSimulation } from '../approval/useSimulation.ts'
import { usePresentation } from '../message/usePresentation.tsx'
import { FormScreen } from '../parts/FormScreen.tsx'
import { Fact } from '../parts/Identity.tsx'
import { Alert, Warning } from '../parts/Notice.tsx'
import { Screen } from '../parts/Screen.tsx'
import { useArmed } from '../parts/useArmed.ts'
import { usePage } from '../parts/usePage.ts'
import { useReading } from '../parts/useReading.ts'
import { useTask } from '../parts/useTask.ts'
import { CostNotes } from '../paying/CostNotes.tsx'
import { feeSentence } from '../paying/wayText.ts'
import { useCommands, useShell } from '../shell.ts'
import { Gather } from './Gather.tsx'
import { keyOf } from './kinds.ts'
import { RequestInput } from './RequestInput.tsx'

/** Opens a request that another wallet made, shows what it would do, and signs it. */
export function Cosign({ state, onBack }: { state: UnlockedState; onBack(): void }): VNode {
  const { link } = useShell()
  const opened = useSignal<{ request: SigningRequest; network: Network } | undefined>(undefined)
  const task = useTask()

  function open(request: SigningRequest): void {
    const network = state.networks.find(({ chainId }) => chainId === request.chainId)
    if (!network) throw new Error(`This request is for chain ${request.chainId}, which this wallet does not have.`)
    const operation = operationOf(request)?.operation
    if (
      operation &&
      effectsOf(operation.sender, operation.callData).some((effect) => hidesPower(operation.sender, effect))
    ) {
      throw new Error(
        'This request calls the account itself or an EntryPoint in a way that cannot be shown, so it could do anything. Do not sign it.',
      )
    }
    opened.value = { request, network }
  }
  useEffect(() => void (link && task.run(() => open(parseSigningRequest(link)))), [link])

  if (opened.value) return <Request key={opened.value} {...opened.value} state={state} onBack={onBack} />
  return (
    <Screen title="Sign for someone" onBack={onBack}>
      <p class="muted">
        For a group that you are in, or a drill of your key. You will see what it does before you sign.
      </p>
      <Alert>{task.error}</Alert>
      <RequestInput label="Their link" onRequest={open} />
    </Screen>
  )
}

interface RequestProps {
  request: SigningRequest
  network: Network
  state: UnlockedState
  onBack(): void
}

function Request({ request, network, state, onBack }: RequestProps): VNode {
  const { sendRequest } = useCommands()
  const [page, go] = usePage<'review' | 'sign' | 'sent'>('review')
  const subject = operationOf(request)

  if (page === 'sent') {
    return (
      <FormScreen title="Sent" action="Done" submit={onBack}>
        <p class="muted">The operation has succeeded on {network.name}. Tell the others that it is done.</p>
      </FormScreen>
    )
  }
  if (page === 'sign') {
    const signer = signerOf(request, (id) => keyOf(state, id))
    const finish = (signature: Hex): unknown => (subject ? sendRequest(request, signature).then(go('sent')) : onBack())
    return (
      <Gather
        signer={signer}
        request={request}
        action={subject ? 'Send' : 'Done'}
        onSigned={finish}
        onBack={go('review')}
      />
    )
  }

  const review = { network, state, onContinue: go('sign'), onBack }
  if (request.subject.type === 'message') {
    return <MessageReview {...review} account={request.subject.account} message={request.subject.message} />
  }
  if (request.subject.type === 'drill') {
    return (
      <Review {...review} account={request.subject.account} isHarmless>
        <p class="card">A drill. Signing shows that your key still works, and moves nothing.</p>
      </Review>
    )
  }
  const { operation } = subject as NonNullable<typeof subject>
  return <OperationReview {...review} account={operation.sender} request={request} operation={operation} />
}

function OperationReview({
  request,
  operation,
  ...review
}: ReviewProps & { request: SigningRequest; operation: Operation }): VNode {
  const { readCost } = useCommands()
  const { value: cost, error } = useReading(() => readCost(request))
  const { account, network } = review
  const { callData, factory, factoryData } = operation
  const creation = factory && factoryData && { factory, factoryData }
  const { simulation, isAwaited } = useSimulation({ account, chainId: network.chainId, callData, creation })
  const effects = effectsOf(account, callData)
  return (
    <Review {...review} cost={cost} isLoading={isAwaited || !cost}>
      <Alert>{error && `Its fee could not be read. ${error}`}</Alert>
      <Changes simulation={simulation} network={network} effects={effects} />
      <EffectCards effects={effects} account={account} network={network} simulation={simulation} />
    </Review>
  )
}

interface ReviewProps extends Omit<RequestProps, 'request'> {
  account: Address
  cost?: Cost
  isHarmless?: boolean
  isLoading?: boolean
  onContinue(): void
  children?: ComponentChildren
}

function MessageReview({ message, ...review }: ReviewProps & { message: Message }): VNode {
  const { body, isShown } = usePresentation(
    message,
    { account: review.account, chainId: review.network.chainId },
    message,
  )
  return (
    <Review {...review} isLoading={!isShown}>
      {body}
    </Review>
  )
}

function Review({
  account,
  network,
  state,
  cost,
  isHarmless,
  isLoading,
  onContinue,
  onBack,
  children,
}: ReviewProps): VNode {
  const armed = useArmed(isLoading ? 'nothing' : 'request')
  const own = state.accounts.find(({ address }) => address === account)
  return (
    <FormScreen
      title="Someone asks you to sign"
      action="Continue to sign"
      disabled={!armed || isLoading}
      submit={onContinue}
      onBack={onBack}
    >
      {!isHarmless && (
        <Warning>
          {own && `This acts on your own account, ${own.name}. `}
          Anyone can make such a request. Sign only after its sender has confirmed it to you another way.
        </Warning>
      )}
      {children}
      <div class="card effect">
        <Fact label={`Account, on ${network.name}`} value={account} />
        {cost && <p>{feeSentence(cost, network.currency)}</p>}
      </div>
      {cost && <CostNotes cost={cost} />}
    </FormScreen>
  )
}
