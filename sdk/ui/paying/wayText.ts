import type { Cost, WayOffer } from '../../wallet/index.ts'
import { formatFee, formatTokenFee, visible } from '../parts/text.ts'

export function costText(cost: Cost, currency: string): string {
  // This stands beside Approve, where the warning of what could be taken may be out of view.
  if (cost.type !== 'coin' && cost.couldTake.length > 0) {
    return `Quoted ${cost.type === 'free' ? 'as free' : `at ${formatTokenFee(cost.most)}`}, but could take more`
  }
  if (cost.type === 'free') return 'Free'
  return `Up to ${cost.type === 'coin' ? formatFee(cost.most, currency) : formatTokenFee(cost.most)}`
}

/** For another wallet's operation, whose account may hold tokens that this wallet has never heard of. */
export function feeSentence(cost: Cost, currency: string): string {
  if (cost.type === 'free')
    return 'A paymaster pays its fee. It may be able to take any token that the account has allowed it.'
  return `It pays a fee of up to ${cost.type === 'coin' ? formatFee(cost.most, currency) : formatTokenFee(cost.most)}.`
}

export function wayTitle({ way, symbol }: WayOffer, currency: string): string {
  if (way.type === 'coin') return currency
  if (way.type === 'siteSponsor') return "This site's sponsor"
  if (way.type === 'sponsored') return "Your network's sponsor"
  return `${visible(symbol ?? 'A token')}, paid ${way.type === 'prepaid' ? 'before' : 'after'}`
}

/** A sponsor chooses its own name, so that never stands without its host. */
export function sponsorText({ way, host, sponsorName }: WayOffer): string | undefined {
  if (!host || (way.type !== 'siteSponsor' && way.type !== 'sponsored')) return undefined
  return sponsorName ? `${host}, which calls itself “${visible(sponsorName.replaceAll('\n', ' '))}”` : host
}
