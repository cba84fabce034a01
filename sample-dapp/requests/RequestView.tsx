import type { VNode } from 'preact'
import { useEffect } from 'preact/hooks'
import type { Hex } from 'sparekey/chain'
import { Clauses } from '../clauses/Clauses.tsx'
import { Alert } from '../page/Alert.tsx'
import type { Dapp } from '../page/dapp.ts'
import { Answer } from './Answer.tsx'
import { Certificate } from './Certificate.tsx'
import { Documents } from './Documents.tsx'
import { isOnlyInThisTab } from './keptRequests.ts'
import { OpenEnvelope } from './OpenEnvelope.tsx'
import { RequestTimeline } from './RequestTimeline.tsx'
import { Share } from './Share.tsx'
import { Summary } from './Summary.tsx'
import { useRequest } from './useRequest.ts'

export function RequestView({ dapp, id, asCertificate }: { dapp: Dapp; id: Hex; asCertificate: boolean }): VNode {
  const { value: known, error } = useRequest(dapp, id)
  // The button that led here, or that finished it, was at the foot of a long page.
  useEffect(() => void window.scrollTo(0, 0), [id, asCertificate, known?.request.status])
  if (known === null) return <Alert>{`There is no such request on ${dapp.network.name}.`}</Alert>
  if (!known) return error ? <Alert>{error}</Alert> : <progress aria-label="Reading the request" />
  const { request, envelope } = known
  if (asCertificate && request.status !== 'open') return <Certificate dapp={dapp} {...known} />
  const share = envelope && <Share {...known} envelope={envelope} />
  // A signer's next step is to read; everyone else's is to pass something on.
  const isSharingNext = request.status !== 'open' || request.requester === dapp.wallets.account.value
  return (
    <>
      {error && <Alert>{error}</Alert>}
      {envelope && isOnlyInThisTab(id) && (
        <Alert>
          This browser could not store the request’s texts; its storage may be full or blocked. Any that you send are
          downloaded in an envelope first. Keep that file, or save the envelope below, before you close this tab.
        </Alert>
      )}
      <section class="card panel" aria-label="Request">
        <Summary {...known} account={dapp.wallets.account.value} />
        {!envelope && (
          <>
            <p>Anyone can send a request. If you expect this one, ask its sender for the link or the envelope.</p>
            <OpenEnvelope dapp={dapp} />
          </>
        )}
      </section>
      {isSharingNext && share}
      <Documents {...known} />
      {(request.paymentClause || request.timeClause) && (
        <Clauses dapp={dapp} requestId={id} secrets={envelope?.secrets} />
      )}
      {request.status === 'open' && <Answer dapp={dapp} {...known} />}
      {!isSharingNext && share}
      <section class="card panel">
        <h2>Timeline</h2>
        <RequestTimeline dapp={dapp} request={request} />
      </section>
    </>
  )
}
