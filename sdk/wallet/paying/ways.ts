// The ways to pay a fee, as choices and as screens show them.
import type { Address } from '../../chain/index.ts'
import type { TokenWay } from '../../userop/index.ts'
import { showAmount } from '../operations/funds.ts'

/** `sponsored` and the token ways are the network's paymaster's; `siteSponsor` is the one that the dapp brought. */
export type Way =
  { type: 'coin' } | { type: 'siteSponsor' } | { type: 'sponsored' } | { type: TokenWay; token: Address }

export interface TokenAmount {
  token: Address
  /** From the wallet's list or the token's contract, never from a paymaster. */
  symbol: string
  decimals: number
  amount: bigint
}

/** What a paymaster is able to take. Of a collection, only that it can: `symbol` then names its NFTs. */
export type Reach = TokenAmount & { isCollection?: true }

/** What the account pays. */
export type Cost =
  | { type: 'coin'; most: bigint }
  | { type: 'free'; couldTake: Reach[] }
  | {
      type: 'token'
      most: TokenAmount
      spender: Address
      /** Whether the operation ends with the wallet's approval of `most`. That call is not among the effects. */
      approves: boolean
      couldTake: Reach[]
    }

export type WayState =
  | { state: 'checking' }
  /** Only the chosen way's cost is final. `couldTake` is what a paymaster that is not Sparekey's is able to take. */
  | { state: 'ready'; cost: Cost }
  | {
      state: 'unavailable'
      reason: string
      /** Present where `allowPaymaster` would mend it. `least` is what this one operation needs. */
      needsAllowance?: { spender: Address; least: TokenAmount }
    }

export type WayOffer = WayState & {
  way: Way
  /** Of the paymaster's service. */
  host?: string
  /** What a sponsor calls itself, which nothing vouches for. */
  sponsorName?: string
  /** Of a token way. */
  symbol?: string
}

/** How an operation that has been sent is paid for, if not in the coin. */
export type FeePayment =
  | { way: 'sponsored'; paymaster: Address; host?: string }
  /** `charged` is what was really taken, once it has landed. */
  | { way: TokenWay; paymaster: Address; most: TokenAmount; charged?: bigint }

export class NeedsAllowanceError extends Error {
  override readonly name = 'NeedsAllowanceError'
  readonly needs: { spender: Address; least: TokenAmount }

  constructor(spender: Address, least: TokenAmount, allowance: bigint) {
    const has =
      allowance > 0n ? `It may take only ${showAmount({ ...least, amount: allowance }, 'down')}` : 'It has none'
    super(`To be paid before, the paymaster needs an allowance of about ${showAmount(least, 'up')}. ${has}.`)
    this.needs = { spender, least }
  }
}

export const coin: Way = { type: 'coin' }

export function wayKey(way: Way): string {
  return 'token' in way ? `${way.type} ${way.token}` : way.type
}

export function isSameWay(a: Way, b: Way): boolean {
  return wayKey(a) === wayKey(b)
}
