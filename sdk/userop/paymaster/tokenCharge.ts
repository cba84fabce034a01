// The token's side of a fee: the offer, what the account holds and allows, and the most that may be taken.
import { erc20 } from '../../assets/index.ts'
import { type Address, formatAmount, isSameAddress, type StateOverrides } from '../../chain/index.ts'
import { maxFee, type Operation } from '../operation.ts'
import type { Route } from '../route.ts'
import type { Call } from '../smartAccount.ts'
import { PaymasterError } from './PaymasterError.ts'
import type { Paymaster, TokenOffer, TokenWay } from './paymaster.ts'
import { tokenCost } from './quoteData.ts'
import { highestRate } from './rates.ts'

export interface Charge {
  token: Address
  spender: Address
  /** The most that the fee comes to, in the token's smallest units. Paying after, it is exactly what is approved. */
  most: bigint
  /** The most that can be taken if the paymaster lies: `most`, but the whole allowance for another's contract paid before. */
  ceiling: bigint
}

export interface TokenPlan {
  offer: TokenOffer
  /** For an estimate: enough for any fee. */
  trialApprovals: Call[]
  approvalsOf(most: bigint): Call[]
  costOf(operation: Operation): bigint
  /** @throws {PaymasterError} If `most` is above the cap, or the account cannot pay it. */
  chargeOf(most: bigint): Charge
}

export interface TokenRequest {
  paymaster: Paymaster
  payment: { way: TokenWay; token: Address }
  offer?: TokenOffer
  maxCharge?: bigint
  overrides?: StateOverrides
  isOurs(contract: Address): Promise<boolean>
}

/** Some tokens keep allowances in 96 bits, and take the largest as endless, which is cheaper to spend from. */
const trialAmount = 2n ** 96n - 2n

/** @throws {PaymasterError} If the paymaster does not take the token this way, or the account cannot pay in it at all. */
export async function planTokenCharge(route: Route, draft: Operation, request: TokenRequest): Promise<TokenPlan> {
  const { node, version } = route
  const { payment, maxCharge, overrides = {} } = request
  const { way, token } = payment
  const decimals = await erc20.read(node, token, 'decimals', [])
  const offer = request.offer ?? (await findOffer(route, draft, request, decimals))
  const { spender, symbol, rate, extraGas = 0n } = offer
  if (!isSameAddress(offer.token, token)) throw new RangeError('The offer is for another token than the payment.')
  if (!offer.ways.includes(way)) {
    const when = way === 'prepaid' ? 'before' : 'after'
    throw new PaymasterError('refused', `The paymaster does not take ${symbol} ${when} the calls.`)
  }
  // With too many, a large charge would read as a small one.
  if (offer.decimals !== decimals) {
    throw new PaymasterError(
      'badAnswer',
      `The paymaster gives ${symbol} ${offer.decimals} decimals; it has ${decimals}.`,
    )
  }

  const [balance, allowance, isOurs] = await Promise.all([
    erc20.read(node, token, 'balanceOf', [draft.sender]),
    way === 'prepaid' ? erc20.read(node, token, 'allowance', [draft.sender, spender]) : undefined,
    request.isOurs(spender),
  ])
  const isPretended = Object.keys(overrides).some((address) => isSameAddress(address, token))
  const amount = (units: bigint): string => `${formatAmount(units, decimals)} ${symbol}`

  function checkFunds(most?: bigint): void {
    if (isPretended) return
    const need = most === undefined ? '' : `, and the fee is up to ${amount(most)}`
    if (balance < (most ?? 1n)) {
      throw new PaymasterError('balance', `The account holds ${amount(balance)}${need}. Add some, or pay another way.`)
    }
    if (allowance !== undefined && allowance < (most ?? 1n)) {
      const advice = 'To pay before the calls, allow it more first.'
      throw new PaymasterError('allowance', `The paymaster may take ${amount(allowance)}${need}. ${advice}`)
    }
  }

  function approvalsOf(most: bigint): Call[] {
    if (way === 'prepaid') return []
    // Tokens such as USDT change an allowance only from zero, and a pending operation may yet leave one behind.
    return [0n, most].map((units) => ({ to: token, value: 0n, data: erc20.encodeCall('approve', [spender, units]) }))
  }

  // With nothing to take, the estimate would fail with a less helpful error.
  checkFunds()
  return {
    offer,
    trialApprovals: approvalsOf(trialAmount),
    approvalsOf,
    costOf: (operation) => tokenCost(maxFee(operation, version) + extraGas * operation.maxFeePerGas, highestRate(rate)),
    chargeOf(most) {
      const ceiling = isOurs || allowance === undefined || allowance < most ? most : allowance
      if (maxCharge !== undefined && ceiling > maxCharge) {
        const risk =
          most > maxCharge ? `The fee is up to ${amount(most)}` : `The paymaster could take ${amount(ceiling)}`
        throw new PaymasterError('overpriced', `${risk}, which is above the cap of ${amount(maxCharge)}.`)
      }
      checkFunds(most)
      return { token, spender, most, ceiling }
    },
  }
}

async function findOffer(route: Route, draft: Operation, request: TokenRequest, decimals: number): Promise<TokenOffer> {
  const { token } = request.payment
  const symbol = await erc20.read(route.node, token, 'symbol', []).then(
    (text) => text.slice(0, 16),
    () => token,
  )
  const { tokens } = await request.paymaster.offers(draft, route, [{ address: token, name: symbol, symbol, decimals }])
  const offer = tokens.find((candidate) => isSameAddress(candidate.token, token))
  if (!offer) throw new PaymasterError('refused', `The paymaster does not offer to take ${symbol}.`)
  return offer
}
