import type { VNode } from 'preact'
import { type Address, formatAmount, zeroAddress } from '../../chain/index.ts'
import type { Transfer } from '../../wallet/history/format.ts'
import type { ActivityItem } from '../../wallet/history/merge.ts'
import type { Effect, UnlockedState } from '../../wallet/index.ts'
import { assetFact, tokenAmount } from '../approval/assetText.ts'
import { Concealable, WithAmounts } from '../parts/Concealable.tsx'
import { ExplorerLink } from '../parts/ExplorerLink.tsx'
import { explorerPage } from '../parts/explorerPage.ts'
import { Fact } from '../parts/Identity.tsx'
import { Warning } from '../parts/Notice.tsx'
import { plural } from '../parts/text.ts'
import { changeTexts, describeEffects, effectsIn, transferText, type Wording } from './describeLine.ts'
import { landingOf } from './landingOf.ts'

interface DetailsProps {
  item: ActivityItem
  state: UnlockedState
  wording: Wording
}

/** Addresses are whole here, and have no Copy button: address poisoning lives on copies from a wallet's history. */
export function Details({ item, state, wording }: DetailsProps): VNode {
  const { line } = item
  const { network } = state
  const { blockNumber, transactionHash, operationHash, fee, paymaster, tokenFee } = landingOf(item)
  const effects = effectsIn(item)
  const hasLeft = line?.kind === 'outside' && line.transfers.some(({ to }) => to !== wording.account)
  const transfers = (line?.transfers ?? []).filter(
    // A plain payment is among the effects already.
    ({ from, to }) => from !== wording.account || !effects.some((effect) => isPaymentTo(effect, to)),
  )
  return (
    <div class="history-facts">
      {line?.kind === 'folded' && (
        <Warning>
          No operation of your account made this transfer, and it moved nothing in your list. It may be meant to plant a
          look-alike address. Do not pay anyone named here.
        </Warning>
      )}
      {hasLeft && (
        <Warning>
          No operation of the account did this. A spender with an allowance can, and so can an owner that is a contract.
          If you did not expect it, review your allowances.
        </Warning>
      )}
      {describeEffects(effects, wording).map(({ title, facts }, place) => (
        <Part key={place} title={title} facts={facts} />
      ))}
      {transfers.map((transfer, place) =>
        line?.kind === 'folded' ? (
          <Part key={place} title="Claimed by its log" facts={claimsOf(transfer)} />
        ) : (
          <Moved key={place} transfer={transfer} state={state} wording={wording} />
        ),
      )}
      {line && line.omitted > 0 && <small>{plural(line.omitted, 'more transfer')} are not kept.</small>}
      {line?.changes.map(({ event, subject }, place) => (
        <Part key={place} title={changeTexts[event][0]} facts={[[changeTexts[event][1], subject]]} />
      ))}
      {blockNumber !== undefined && (
        <div>
          {tokenFee && (
            <p class="lines">
              <small>Fee</small>
              <span class="mono">
                <WithAmounts text={tokenAmount(tokenFee.amount, wording.assetAt(tokenFee.token))} />
              </span>
            </p>
          )}
          {fee !== undefined && (
            <p class="lines">
              <small>{paymaster ? 'What the paymaster paid the network' : 'Fee'}</small>
              <span class="mono">
                <Concealable>{formatAmount(fee)}</Concealable> {network.currency}
              </span>
            </p>
          )}
          {paymaster && <Fact label="Paymaster" value={paymaster} />}
          <Fact label="Block" value={String(blockNumber)} />
          {operationHash && <Fact label="Operation" value={operationHash} copy />}
          {transactionHash && <Fact label="Transaction" value={transactionHash} copy />}
        </div>
      )}
      <ExplorerLink page={explorerPage(network, 'tx', transactionHash)} />
    </div>
  )
}

function isPaymentTo(effect: Effect, payee: Address): boolean {
  return (effect.type === 'send' || effect.type === 'transfer' || effect.type === 'transferNfts') && effect.to === payee
}

function claimsOf({ asset, from, to }: Transfer): [string, string][] {
  return [['From', from], ['To', to], ...(asset ? [['Contract', asset] as [string, string]] : [])]
}

function Moved({ transfer, state, wording }: Omit<DetailsProps, 'item'> & { transfer: Transfer }): VNode {
  const { asset, from, to } = transfer
  const isArrival = to === wording.account
  const other = isArrival ? from : to
  const name = [...state.accounts, ...state.contacts].find(({ address }) => address === other)?.name
  const role = `${isArrival ? 'From' : 'To'}${name ? `: ${name}` : isArrival && other === zeroAddress ? ' nobody: newly minted' : ''}`
  return (
    <Part
      title={`${isArrival ? 'In' : 'Out'}: ${transferText(transfer, wording)}`}
      facts={[[role, other], ...(asset ? [assetFact(asset, wording.assetAt(asset))] : [])]}
    />
  )
}

function Part({ title, facts }: { title: string; facts: [label: string, value: string][] }): VNode {
  return (
    <div>
      <strong>
        <WithAmounts text={title} />
      </strong>
      {facts.map(([label, value], place) => (
        <Fact key={place} label={label} value={value} />
      ))}
    </div>
  )
}
