import type { VNode } from 'preact'
import type { Circumstances } from '../../wallet/messages/concerns.ts'
import type { Permit } from '../../wallet/messages/permits.ts'
import { Party } from '../approval/Party.tsx'
import { useAssets } from '../approval/useAssets.ts'
import { useSuspicions } from '../approval/useSuspicions.ts'
import { Danger } from '../parts/Notice.tsx'
import { describePermit } from './describePermit.ts'
import '../approval/review.css'

export function PermitCard({ permit, account, chainId }: Circumstances & { permit: Permit }): VNode {
  const { spender } = permit
  const tokens = permit.grants.map(({ token }) => token)
  const { icon, title, explanation, danger, facts } = describePermit(permit, useAssets(chainId, tokens))
  const suspicions = useSuspicions({
    account,
    chainId,
    addresses: [spender],
    spenders: icon === 'key' ? [spender] : [],
  })
  return (
    <section class="card effect" aria-label="Permit">
      <h2>{title}</h2>
      <p>{explanation}</p>
      {danger && <Danger>{danger}</Danger>}
      {facts.map(([label, value], place) => (
        <Party key={place} label={label} value={value} isSpender={place === 0} suspicions={suspicions} />
      ))}
    </section>
  )
}
