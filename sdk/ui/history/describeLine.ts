import { type Address, formatAmount } from '../../chain/index.ts'
import type { AccountChange, Transfer } from '../../wallet/history/format.ts'
import type { ActivityItem } from '../../wallet/history/merge.ts'
import type { Effect, HistoryLine } from '../../wallet/index.ts'
import { type AssetLookup, nftName, tokenAmount } from '../approval/assetText.ts'
import { describeEffect, type EffectText, summarise } from '../approval/describeEffect.ts'
import { tokensIn } from '../approval/useAssets.ts'
import type { KeyBook } from '../keys/kinds.ts'
import { plural } from '../parts/text.ts'
import { landingOf } from './landingOf.ts'

/** What it takes to put a row into words. */
export interface Wording {
  account: Address
  currency: string
  book: KeyBook
  assetAt: AssetLookup
}

/** Each event's title, and what its address is. */
export const changeTexts: Record<AccountChange['event'], [title: string, role: string]> = {
  OwnerChanged: ['The owner changed', 'New owner'],
  RecovererSet: ['A recoverer was set', 'Recoverer'],
  RecovererRemoved: ['A recoverer was removed', 'Removed recoverer'],
  RecoveryStarted: ['A recovery was started', 'For the new owner'],
  RecoveryWithdrawn: ['A recovery was withdrawn', 'Started by'],
  RecoveryCancelled: ['A recovery was cancelled', 'Started by'],
  RecoveryFinished: ['A recovery was finished', 'Recovered for'],
  SessionKeyGranted: ['A session key was granted', 'Session key'],
  SessionKeyRevoked: ['A session key was revoked', 'Revoked session key'],
  ContractCreated: ['A contract was created', 'Created contract'],
  LaterEntryPointSet: ['The later EntryPoint changed', 'EntryPoint'],
  PaymasterListed: ['The allowed paymasters changed', 'Paymaster'],
}

export function effectsIn({ entry, line }: ActivityItem): Effect[] {
  return entry?.effects ?? line?.effects ?? []
}

export function assetsIn(item: ActivityItem): Address[] {
  const moved = (item.line?.transfers ?? []).map(({ asset }) => asset)
  return [...tokensIn(effectsIn(item)), ...[...moved, landingOf(item).tokenFee?.token].flatMap((asset) => asset ?? [])]
}

export function describeEffects(effects: readonly Effect[], { currency, book, assetAt }: Wording): EffectText[] {
  return effects.map((effect) => describeEffect(effect, currency, book, assetAt))
}

export function transferText({ asset, amount, id }: Transfer, { currency, assetAt }: Wording): string {
  if (!asset) return `${formatAmount(amount)} ${currency}`
  const known = assetAt(asset)
  if (id === undefined) return tokenAmount(amount, known)
  return nftName({ id, amount: amount === 1n ? undefined : amount }, known)
}

export function describeLine(line: HistoryLine, wording: Wording): Pick<EffectText, 'icon' | 'title'> {
  const { kind, effects, changes, transfers, omitted } = line
  if (kind === 'folded') return { icon: 'alert', title: 'Suspicious transfer' }
  // The account's own events say more than a call that could not be read.
  if (changes.length > 0 && effects.every(({ type }) => type === 'unknownCall')) {
    return { icon: 'shield', title: [...new Set(changes.map(({ event }) => changeTexts[event][0]))].join('. ') }
  }
  const texts = describeEffects(effects, wording)
  if (texts[0]) return { icon: texts[0].icon, title: summarise(texts) }
  if (kind !== 'outside') return { icon: 'question', title: 'An operation of the account' }

  const [only, other] = transfers
  const what = only && !other ? transferText(only, wording) : plural(transfers.length + omitted, 'transfer')
  const arrivals = transfers.filter(({ to }) => to === wording.account).length
  if (arrivals === transfers.length) return { icon: 'in', title: `Received ${what}` }
  return { icon: 'out', title: arrivals === 0 ? `${what} left the account` : `${what}, in and out` }
}
