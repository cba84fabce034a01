import type { VNode } from 'preact'
import type { Offers } from '../../userop/index.ts'
import { Fact } from '../parts/Identity.tsx'
import { Success, Warning } from '../parts/Notice.tsx'
import { visible } from '../parts/text.ts'

export function PaymasterFindings({ host, offers }: { host: string; offers: Offers }): VNode {
  const { sponsored, refusal, tokens } = offers
  const spenders = [...new Set(tokens.map(({ spender }) => spender))]
  return (
    <>
      {sponsored || tokens.length > 0 ? (
        <Success>{host} works.</Success>
      ) : (
        <Warning>{host} answers, but offered nothing. Check the key and the policy id.</Warning>
      )}
      <dl class="card terms">
        <dt>Free fees</dt>
        <dd>{sponsored ? 'Offered' : 'Not offered'}</dd>
        <dt>Tokens</dt>
        <dd>{tokens.map(({ symbol }) => visible(symbol)).join(', ') || 'None'}</dd>
      </dl>
      {refusal && <p class="muted">{visible(refusal)}</p>}
      {spenders.map((spender) => (
        <Fact key={spender} label="The contract that would take the tokens" value={spender} />
      ))}
      <p class="muted">
        It was asked about a made-up account. What it offers you may differ, and each review shows that.
      </p>
    </>
  )
}
