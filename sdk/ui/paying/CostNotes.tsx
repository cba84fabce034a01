import type { VNode } from 'preact'
import { isUnlimited } from '../../assets/isUnlimited.ts'
import type { Cost, Way } from '../../wallet/index.ts'
import { Fact } from '../parts/Identity.tsx'
import { Warning } from '../parts/Notice.tsx'
import { formatTokenFee, visible } from '../parts/text.ts'

/** What the chosen way means for the account's tokens. */
export function CostNotes({ way, cost }: { way?: Way; cost: Cost }): VNode | null {
  if (cost.type === 'coin') return null
  const exposed = cost.couldTake.map((one) => {
    if (one.isCollection) return `your ${one.symbol}`
    return isUnlimited(one.amount) ? `all your ${visible(one.symbol)}` : formatTokenFee(one)
  })
  return (
    <>
      {cost.type === 'token' && (
        <section class="card effect" aria-label="How the fee is taken">
          <p>
            {way?.type === 'prepaid'
              ? `The paymaster takes ${formatTokenFee(cost.most)} first, and refunds what was not used in the same operation.`
              : `In the end the account pays only for what the operation has used.`}
            {cost.approves && ` This operation allows it ${formatTokenFee(cost.most)}, and no more.`}
          </p>
          <Fact label="Token" value={cost.most.token} />
          <Fact label="Paymaster" value={cost.spender} />
        </section>
      )}
      {exposed.length > 0 && (
        <Warning>
          The wallet cannot read this paymaster's terms. Whatever it quotes, what you have allowed it lets it take{' '}
          {new Intl.ListFormat('en').format(exposed)}.
        </Warning>
      )}
    </>
  )
}
