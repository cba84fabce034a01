import type { VNode } from 'preact'
import { accountableOrigin, isOfPhrase, type MessageReview, type UnlockedState } from '../../wallet/index.ts'
import { Asker } from '../approval/Asker.tsx'
import { Decision } from '../approval/Decision.tsx'
import { Sign } from '../keys/Gather.tsx'
import { nameOf } from '../keys/kinds.ts'
import { TaskButton } from '../parts/Button.tsx'
import { Alert, Progress, Warning } from '../parts/Notice.tsx'
import { Screen } from '../parts/Screen.tsx'
import { shortAddress } from '../parts/text.ts'
import { usePage } from '../parts/usePage.ts'
import { useCommands, useShell } from '../shell.ts'
import { usePresentation } from './usePresentation.tsx'

export function MessageApproval({
  approval,
  state,
}: {
  approval: MessageReview & { id: string }
  state: UnlockedState
}): VNode {
  const { approve, retry } = useCommands()
  const { id, site, account, network, message, isRepeat, signing } = approval
  // By id, so that a request that has changed is reviewed again before it is signed.
  const [signingId, go] = usePage<string | undefined>(undefined)
  const ready = signing.state === 'ready' ? signing : undefined
  const signer = ready && !isOfPhrase(ready.signer) ? ready.signer : undefined
  const origin = accountableOrigin(site, useShell().config.hostUrl)
  const view = usePresentation(message, { account, chainId: network.chainId, origin }, id)

  if (ready && signingId === id) {
    return (
      <Sign
        signer={ready.signer}
        request={ready.request}
        action="Finish"
        onSigned={(signature) => approve(id, { signature })}
        onBack={go(undefined)}
      />
    )
  }

  // By its key, each request starts at its top.
  return (
    <Screen
      key={id.split('/')[0]}
      title={view.title}
      footer={
        <>
          {signing.state === 'blocked' && (
            <>
              <Alert>{signing.reason}</Alert>
              <TaskButton work={() => retry({})}>Try again</TaskButton>
            </>
          )}
          <Decision
            id={id}
            ready={ready !== undefined && view.isShown}
            onApprove={signer ? go(id) : () => approve(id, {})}
          />
        </>
      }
    >
      {isRepeat && <Warning>The account changed meanwhile, so the site was given no signature.</Warning>}
      {view.body}
      <Asker site={site} />
      <dl class="card terms">
        <dt>Account</dt>
        <dd>
          {state.accounts.find(({ address }) => address === account)?.name}{' '}
          <small class="mono">{shortAddress(account)}</small>
        </dd>
        <dt>Network</dt>
        <dd>{signing.state === 'preparing' ? <Progress>{network.name}</Progress> : network.name}</dd>
        {signer && (
          <>
            <dt>Signed by</dt>
            <dd>{nameOf(state, signer.id)}</dd>
          </>
        )}
      </dl>
    </Screen>
  )
}
