import type { VNode } from 'preact'
import type { SessionTerms } from '../../account/sessions/terms.ts'
import { type Address, formatAmount, type Network, zeroAddress } from '../../chain/index.ts'
import type { TargetFacts } from '../../wallet/sessions/inspectTargets.ts'
import { assetFact, assetName } from '../approval/assetText.ts'
import { Party } from '../approval/Party.tsx'
import { useAssets } from '../approval/useAssets.ts'
import { useSuspicions } from '../approval/useSuspicions.ts'
import { formatTime } from '../parts/deadline.ts'
import { day } from '../parts/duration.ts'
import { Fact } from '../parts/Identity.tsx'
import { Progress, Warning } from '../parts/Notice.tsx'
import { useReading } from '../parts/useReading.ts'
import { useCommands } from '../shell.ts'
import { amountText, functionsText, payeeText, spendingsOf, spendingText, targetsOf, tokensOf } from './grantText.ts'
import { contractName } from './knownContracts.ts'
import './sessions.css'

const refreshMs = 10_000

interface Props {
  terms: SessionTerms
  account: Address
  network: Network
}

/** What a grant that is about to be signed lets its key do. */
export function GrantTerms({ terms, account, network: { chainId, currency } }: Props): VNode {
  const { inspectTargets } = useCommands()
  const spendings = spendingsOf(terms.limits)
  const targets = targetsOf(terms)
  const facts = useReading(() => inspectTargets(chainId, targets), {
    subject: `${chainId} ${targets}`,
    againMs: () => refreshMs,
  })
  const assetAt = useAssets(chainId, tokensOf(terms))
  const show = amountText(currency, assetAt)
  const suspicions = useSuspicions({
    account,
    chainId,
    addresses: [...spendings.flatMap(({ payees }) => payees), ...targets],
    spenders: [],
  })
  // A site's contract can hold up the node's answer, and the totals must not wait for that.
  const time = facts.value?.time ?? Math.floor(Date.now() / 1000)
  const parts = spendings.length + targets.length
  const open = [...spendings.filter(({ paysAnyone }) => paysAnyone), ...targets.filter((one) => !contractName(one))]
  return (
    <>
      {/* A site could put harmless terms first, and the one that matters out of sight. */}
      {parts > 2 && open.length > 0 && (
        <Warning>
          Read all {parts} permissions: {open.length} of them can pay anyone, or reach beyond the limits.
        </Warning>
      )}
      <ul class="grant-terms" aria-label="What the key may do">
        {spendings.map((spending) => {
          const [label, token] = assetFact(spending.token, assetAt(spending.token))
          return (
            <li key={token}>
              <strong>{spendingText(terms, spending, show, time)}</strong>
              <p class={spending.paysAnyone ? 'trouble' : undefined}>{payeeText(terms, spending)}</p>
              {spending.payees.map((payee) => (
                <Party key={payee} label="Payee" value={payee} isSpender={false} suspicions={suspicions} />
              ))}
              {token !== zeroAddress && <Fact label={label} value={token} />}
            </li>
          )
        })}
        {targets.map((target) => (
          <li key={target}>
            <strong>{functionsText(terms, target)}</strong>
            <Party label="Contract" value={target} isSpender={false} suspicions={suspicions} />
            <TargetWarning target={target} facts={facts.value} />
          </li>
        ))}
        <li>
          <strong>
            Use up to {formatAmount(terms.feeAllowance)} {currency} for fees.
          </strong>
          {terms.limits.length === 0 && (
            <p>Apart from that, it may send no {currency} and make no token transfer of its own.</p>
          )}
        </li>
        <li>
          <strong>
            {terms.start > time ? `From ${formatTime(terms.start)} until` : 'Until'} {formatTime(terms.expiry)}.
          </strong>
          <p>You can revoke it sooner, under Session keys.</p>
          {terms.expiry > Date.now() / 1000 + 366 * day && <Warning>That is more than a year from now.</Warning>}
        </li>
      </ul>
      {!facts.value && !facts.error && <Progress>Checking the terms</Progress>}
      {facts.error && !facts.value && <Warning>The node did not answer, so the contracts are not checked.</Warning>}
    </>
  )
}

function TargetWarning({ target, facts }: { target: Address; facts?: TargetFacts }): VNode | null {
  const { asset, hasCode = true } = facts?.targets.find(({ address }) => address === target) ?? {}
  if (!hasCode) return <Warning>There is no contract here yet. The key could call whatever is put here later.</Warning>
  if (contractName(target)) return null
  if (asset) {
    return (
      <Warning>
        This contract is the {asset.standard === 'erc20' ? 'token' : 'collection'} {assetName(asset)}. Its own functions
        may move or destroy all that you hold of it, and no limit applies.
      </Warning>
    )
  }
  return (
    <Warning>
      The key chooses the arguments. Through this contract it could move what you keep in it, and any NFT, or token
      without a limit here, that you have approved to it.
    </Warning>
  )
}
