import type { ComponentChildren, VNode } from 'preact'
import { formatAmount, type Network, zeroAddress } from '../../chain/index.ts'
import type { DescribedAsset, Effect } from '../../wallet/index.ts'
import type { Change, Grant, Holding, Simulation } from '../../wallet/simulation/simulation.ts'
import { Danger, Progress, Warning } from '../parts/Notice.tsx'
import { visible } from '../parts/text.ts'
import { type AssetLookup, allowanceAmount, assetName, isVast, nftName, tokenAmount } from './assetText.ts'
import { failureSentence } from './failureSentence.ts'
import { useAssets } from './useAssets.ts'
import { useNames } from './useNames.ts'
import './review.css'

const blindSpots = {
  noLogs:
    'This node gives no logs in a simulation. Only the coin, your listed tokens and what the calls below name were watched: other tokens, NFTs and allowances could change unseen.',
  unread: 'Sparekey could not read all the assets that this touches, so some changes may be missing here.',
}

const powerEffects: readonly Effect['type'][] = [
  'setRecoverer',
  'removeRecoverer',
  'handOver',
  'cancelRecovery',
  'recoveryStep',
  'grantSessionKey',
  'setLaterEntryPoint',
  'listPaymaster',
]

interface ChangesProps {
  simulation: Simulation | undefined
  network: Network
  effects: readonly Effect[]
}

/** What leaves, what arrives and which allowances change. */
export function Changes({ simulation, network, effects }: ChangesProps): VNode {
  return (
    <section class="changes" aria-label="Simulation" aria-live="polite">
      {!simulation ? (
        <p class="card">
          <Progress>Simulating</Progress>
        </p>
      ) : simulation.state === 'unavailable' ? (
        <Warning>
          This could not be simulated, so Sparekey cannot say what would leave or arrive. {visible(simulation.reason)}
        </Warning>
      ) : simulation.state === 'reverts' ? (
        <Danger>{failureSentence(simulation, effects.length)}</Danger>
      ) : (
        <Outcome simulation={simulation} network={network} effects={effects} />
      )}
    </section>
  )
}

function Outcome({
  simulation: { holdings, grants, blindSpot },
  network: { chainId, currency },
  effects,
}: ChangesProps & { simulation: Extract<Simulation, { state: 'succeeds' }> }): VNode {
  const tokens = [...holdings, ...grants].flatMap((change) => ('token' in change ? change.token : []))
  const assetAt = useAssets(chainId, tokens)
  const rows = (leaves: boolean): VNode[] =>
    holdings
      .filter(({ before, after }) => after < before === leaves)
      .map((change, place) => (
        <li key={place} class="lines">
          <strong class={leaves ? undefined : 'gain'}>
            {leaves ? '−' : '+'} {holdingText(change, currency, assetAt)}
          </strong>
          {'token' in change && <Unlisted address={change.token} asset={assetAt(change.token)} />}
        </li>
      ))
  const isQuiet = holdings.length + grants.length === 0
  // A call that is understood names all that it moves, so there the blind spot is only a footnote.
  const isOpaque = effects.some(({ type }) => ['unknownCall', 'wrap', 'unwrap'].includes(type))
  const isGrave = blindSpot === 'unread' || isOpaque
  // "No changes" must not reassure someone who is about to give the account away.
  const changesPower = effects.some((effect) => powerEffects.includes(effect.type))
  return (
    <div class="card effect">
      {/* First, as a contract can make the lists as long as it likes. */}
      {blindSpot && isGrave && <Warning>{blindSpots[blindSpot]}</Warning>}
      {isQuiet && (
        <p>
          {blindSpot ? 'Nothing that was watched changes' : 'No balance or allowance changes'}, apart from any fee.
          {changesPower && <strong> But it changes who can control the account.</strong>}
          {isOpaque &&
            ' It could still give away a right or a position, such as a loan, which a simulation does not show.'}
        </p>
      )}
      <Group title="Leaves">{rows(true)}</Group>
      <Group title="Arrives">{rows(false)}</Group>
      <Group title="Allowances">
        {grants.map((change, place) => (
          <GrantRow key={place} change={change} asset={assetAt(change.token)} />
        ))}
      </Group>
      <small>
        Simulated on the latest block{isQuiet ? '' : ', without the fee'}. The real result can differ.{' '}
        {blindSpot && !isGrave && blindSpots[blindSpot]}
      </small>
    </div>
  )
}

function Group({ title, children }: { title: string; children: ComponentChildren[] }): VNode | null {
  if (children.length === 0) return null
  return (
    <div>
      <small>{title}</small>
      <ul aria-label={title}>{children}</ul>
    </div>
  )
}

function Unlisted({ address, asset }: { address: string; asset: DescribedAsset | undefined }): VNode | null {
  if (asset?.listed) return null
  return (
    <>
      <small class="doubt">Not in your list, so it could be a fake:</small>
      <small class="mono">{address}</small>
    </>
  )
}

function holdingText(change: Change<Holding>, currency: string, assetAt: AssetLookup): string {
  const { before, after } = change
  const amount = after > before ? after - before : before - after
  if (change.type === 'coin') return `${formatAmount(amount)} ${currency}`
  const asset = assetAt(change.token)
  if (change.type === 'erc20') return tokenAmount(amount, asset)
  return nftName({ id: change.id, amount: change.type === 'erc1155' ? amount : undefined }, asset)
}

function GrantRow({ change, asset }: { change: Change<Grant>; asset: DescribedAsset | undefined }): VNode {
  const { type, token, spender, before, after } = change
  const name = useNames()(spender)
  const text = (amount: bigint): string => {
    if (change.type === 'nft') return nftName({ id: change.id }, asset)
    return type === 'all' ? `all of ${assetName(asset)}` : allowanceAmount(amount, asset)
  }
  const isSweeping = after >= before && (type === 'all' || isVast(after, asset))
  return (
    <li class="lines">
      <strong class={isSweeping ? 'trouble' : undefined}>
        {after ? `May take ${text(after)}` : `May no longer take ${text(before)}`}
      </strong>
      {spender !== zeroAddress && (
        <>
          <small>
            Spender{name && `: ${name}`}
            {type === 'permit2' && ', by Permit2'}
            {after > 0n && before > 0n && before !== after && `. Before: ${text(before)}`}
          </small>
          <small class="mono">{spender}</small>
        </>
      )}
      <Unlisted address={token} asset={asset} />
    </li>
  )
}
