import type { VNode } from 'preact'
import { useEffect } from 'preact/hooks'
import { type Address, formatAmount, type Network, zeroAddress } from '../../chain/index.ts'
import { type Effect, valueSentBy } from '../../wallet/index.ts'
import { isAllowance } from '../../wallet/operations/lowerAllowances.ts'
import type { Simulation } from '../../wallet/simulation/simulation.ts'
import { Icon } from '../parts/Icon.tsx'
import { Danger, Warning } from '../parts/Notice.tsx'
import { GrantTerms } from '../sessions/GrantTerms.tsx'
import { useKeys } from '../shell.ts'
import { isVast } from './assetText.ts'
import { describeEffect, type EffectText } from './describeEffect.ts'
import { cardId } from './Flags.tsx'
import { LowerAllowance } from './LowerAllowance.tsx'
import { Party } from './Party.tsx'
import { tokensIn, useAssets } from './useAssets.ts'
import { useSuspicions } from './useSuspicions.ts'

/** More cards than this would push the asker and the fee out of sight. */
const maxOpenCards = 2

/** For a review in which the user may lower approvals. */
interface Lowering {
  /** The effects as they were asked for. */
  asked: Effect[]
  /** The position of the call whose limit is being typed. */
  editing: number | undefined
  edit(position: number | undefined): void
  lower(position: number, amount: bigint): Promise<void>
}

interface EffectCardsProps {
  effects: Effect[]
  account: Address
  network: Network
  simulation?: Simulation
  lowering?: Lowering
  /** Told the positions of the calls that are flagged, whenever they change. */
  onFlagged?(positions: number[]): void
}

export function EffectCards({ effects, account, network, simulation, lowering, onFlagged }: EffectCardsProps): VNode {
  const { currency, chainId } = network
  const assetAt = useAssets(chainId, tokensIn(effects))
  const book = useKeys()
  const calls = effects.map((effect, position) => {
    const text = describeEffect(effect, currency, book, assetAt)
    const isGrant = 'spender' in effect && text.icon === 'key' && effect.spender !== zeroAddress
    return { effect, position, text, spender: isGrant ? effect.spender : undefined }
  })
  const suspicions = useSuspicions({
    account,
    chainId,
    addresses: calls.flatMap(({ text }) => addressesIn(text)),
    spenders: calls.flatMap(({ spender }) => spender ?? []),
  })
  const isBatch = calls.length > maxOpenCards

  function mishapAt(position: number): string | undefined {
    if (simulation?.state === 'succeeds' && simulation.idle.includes(position)) {
      return 'This transfer would move nothing. The token does not revert, but returns false or ignores it, so the operation would count as a success.'
    }
    const fails = simulation?.state === 'reverts' && simulation.position === position
    return fails && calls.length > 1 ? 'This is the call that fails.' : undefined
  }

  const flagged = calls
    .filter(
      ({ position, text, spender }) =>
        Boolean(text.danger ?? mishapAt(position)) ||
        suspicions.keys.some((key) => key === spender) ||
        suspicions.lookAlikes.some(({ address }) => addressesIn(text).includes(address)),
    )
    .map(({ position }) => position)
  useEffect(() => onFlagged?.(flagged), [flagged.join()])

  function limitOf(effect: Effect, position: number): VNode | null {
    const asked = lowering?.asked[position]
    if (!lowering || !isAllowance(effect) || !isAllowance(asked) || asked.amount === 0n) return null
    const asset = assetAt(effect.token)
    // The number of a contract that has not been read may be an NFT's id.
    if (asset ? asset.standard !== 'erc20' : !isVast(asked.amount, asset)) return null
    return (
      <LowerAllowance
        asset={asset}
        asked={asked.amount}
        amount={effect.amount}
        isEditing={lowering.editing === position}
        onEdit={(isEditing) => lowering.edit(isEditing ? position : undefined)}
        onLower={(amount) => lowering.lower(position, amount)}
      />
    )
  }

  function card({ effect, position, text, spender }: (typeof calls)[number]): VNode {
    const { icon, title, explanation, warning, danger, facts } = text
    const mishap = mishapAt(position)
    return (
      <section key={position} id={cardId(position)} class="card effect" tabIndex={-1}>
        <h2 class="row">
          <span class="badge accent">
            <Icon name={icon} />
          </span>
          {isBatch ? `${position + 1}. ${title}` : title}
        </h2>
        {explanation && <p class="muted">{explanation}</p>}
        {mishap && <Danger>{mishap}</Danger>}
        {danger && <Danger>{danger}</Danger>}
        {warning && !(isBatch && effect.type === 'unknownCall') && <Warning>{warning}</Warning>}
        {limitOf(effect, position)}
        {facts.map(([label, value], place) => (
          <Party key={place} label={label} value={value} isSpender={value === spender} suspicions={suspicions} />
        ))}
        {effect.type === 'grantSessionKey' && <GrantTerms terms={effect} account={account} network={network} />}
      </section>
    )
  }

  if (!isBatch) return <>{calls.map(card)}</>
  // What is risky, or changes who has power over the account, is never put in a box that must be scrolled.
  const standsOut = ({ effect, position, text, spender }: (typeof calls)[number]): boolean =>
    text.icon === 'shield' ||
    'key' in effect ||
    'newOwner' in effect ||
    spender !== undefined ||
    flagged.includes(position)
  const rest = calls.filter((call) => !standsOut(call))
  const sent = valueSentBy(effects)
  const unknown = calls.filter(({ text }) => text.icon === 'question').length
  return (
    <>
      <section class="card effect">
        <h2>{calls.length} calls, all or none</h2>
        <p>{sent ? `They send ${formatAmount(sent)} ${currency} in all.` : `They send no ${currency}.`}</p>
        {unknown > 0 && <Warning>Sparekey cannot read {unknown} of them. Such a call could move your tokens.</Warning>}
      </section>
      {calls.filter(standsOut).map(card)}
      {rest.length > 0 && (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: a box that scrolls must be reachable by keyboard.
        <section class="batch" aria-label="Calls" tabIndex={0}>
          {rest.map(card)}
        </section>
      )}
    </>
  )
}

function addressesIn({ facts }: EffectText): Address[] {
  return facts.flatMap(([, value]) => (/^0x\w{40}$/.test(value) ? (value as Address) : []))
}
