import type { Address, Fees, Hex, Token } from '../../chain/index.ts'
import type { Domain, GasLimits, Operation } from '../operation.ts'

/** `prepaid` takes the greatest fee from an earlier allowance and refunds the rest; `postpaid` charges after the calls. */
export type TokenWay = 'prepaid' | 'postpaid'

export type Payment = { way: 'sponsored' } | { way: TokenWay; token: Address }

export interface TokenOffer {
  token: Address
  symbol: string
  decimals: number
  /** Whom the account must allow to take the token. */
  spender: Address
  /** The token's smallest units for 10^18 wei of fees, the premium included. */
  rate: bigint
  /** Gas that it charges for on top of the operation's limits. */
  extraGas?: bigint
  ways: readonly TokenWay[]
}

/** What a paymaster would do for one operation. It promises nothing yet. */
export interface Offers {
  sponsored: boolean
  /** Why not, where it said. */
  refusal?: string
  /** What the sponsor calls itself. */
  sponsorName?: string
  tokens: readonly TokenOffer[]
}

/** All that a paymaster's answer may set in an operation. */
export interface PaymasterFields extends Partial<GasLimits>, Partial<Fees> {
  paymaster: Address
  paymasterData: Hex
}

/** A paymaster service, whatever dialect it speaks. */
export interface Paymaster {
  /** @param known Tokens to ask about, for a server that lists none by itself. */
  offers(operation: Operation, domain: Domain, known?: readonly Token[]): Promise<Offers>
  /** Fields to estimate with. With `isFinal` they also serve to send. Undefined if the dialect has no stubs. */
  stub(
    operation: Operation,
    domain: Domain,
    payment: Payment,
  ): Promise<(PaymasterFields & { isFinal: boolean; sponsorName?: string }) | undefined>
  /** The signed fields. Once they are set, nothing but the account's signature may change. */
  quote(operation: Operation, domain: Domain, payment: Payment): Promise<PaymasterFields>
}
