import { isError, parseUnits } from 'ethers'
import { readAsset } from '../../../sdk/assets/index.ts'
import { defineFromSignatures } from '../../../sdk/chain/contract.ts'
import { type Address, MissingContractError, type NodeClient, RpcError } from '../../../sdk/chain/index.ts'
import { divideUp, withPremium } from '../../../sdk/userop/paymaster/rates.ts'
import { cached } from './cached.ts'
import type { AcceptedToken } from './policySchema.ts'
import { Refusal } from './Refusal.ts'

/** Rates are the token's smallest units for 10^18 wei. */
export interface TokenPrice {
  symbol: string
  decimals: number
  exchangeRate: bigint
  /** With the premium. */
  rate: bigint
}

/** @throws {Refusal} If the token or its feed gives no price that can be trusted. */
export type PriceOf = (token: AcceptedToken) => Promise<TokenPrice>

type Fraction = readonly [numerator: bigint, denominator: bigint]
type Round = { answer: bigint; updatedAt: bigint; decimals: number }

const feedContract = defineFromSignatures([
  'function decimals() view returns (uint8)',
  'function latestRoundData() view returns (uint80, int256, uint256, uint256, uint80)',
])
const roundCacheMs = 2000
/** A quote has 16 bytes for it. */
const maxRate = 2n ** 128n - 1n

export function createTokenPrices(node: NodeClient, now: () => number): PriceOf {
  const tokenAt = cached(Number.POSITIVE_INFINITY, async (address: Address) => {
    const asset = await readAsset(node, address)
    if (asset?.standard !== 'erc20') throw new Refusal('rate', `There is no ERC-20 token at ${address}.`)
    return asset
  })
  const roundOf = cached(roundCacheMs, (feed: Address) => readRound(node, feed))

  async function tokensPerCoin({ rate }: AcceptedToken, symbol: string): Promise<Fraction> {
    if ('fixed' in rate) return [parseUnits(rate.fixed, 18), 10n ** 18n]
    const round = await roundOf(rate.feed)
    const refusal = (fault: string): Refusal => new Refusal('rate', `The price feed of ${symbol} ${fault}.`)
    if (!round) throw refusal('cannot be read')
    if (round.answer <= 0n) throw refusal('gives no price above zero')
    if (BigInt(now()) - round.updatedAt > rate.maxAgeSeconds) throw refusal('is stale')
    const one = 10n ** BigInt(round.decimals)
    return rate.inverse ? [one, round.answer] : [round.answer, one]
  }

  return async (token) => {
    const { symbol, decimals } = await tokenAt(token.address)
    const [numerator, denominator] = await tokensPerCoin(token, symbol)
    const exchangeRate = divideUp(numerator * 10n ** BigInt(decimals), denominator)
    const rate = withPremium(exchangeRate, token.premiumPercent)
    if (rate > maxRate) throw new Refusal('rate', `The rate of ${symbol} is too high to be quoted.`)
    return { symbol, decimals, exchangeRate, rate }
  }
}

/** Undefined if what is at `feed` does not answer as a feed does. */
async function readRound(node: NodeClient, feed: Address): Promise<Round | undefined> {
  try {
    const [[, answer, , updatedAt], decimals] = await Promise.all([
      feedContract.read(node, feed, 'latestRoundData', []),
      feedContract.read(node, feed, 'decimals', []),
    ])
    return { answer, updatedAt, decimals }
  } catch (error) {
    const isGarbled = isError(error, 'BUFFER_OVERRUN') || isError(error, 'BAD_DATA')
    if (error instanceof MissingContractError || error instanceof RpcError || isGarbled) return undefined
    throw error
  }
}
