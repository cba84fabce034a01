// The data that Sparekey's own paymaster contract reads. contracts/paymaster/Quotes.sol is the other end.
import { concat, getAddress, id, keccak256, solidityPacked } from 'ethers'
import type { Address, Hex } from '../../chain/index.ts'
import { entryPoints } from '../entryPoint.ts'
import { type Domain, type Operation, toPacked } from '../operation.ts'
import type { Payment, TokenWay } from './paymaster.ts'

export type QuoteTerms = { validUntil: number } & (
  | { way: 'sponsored' }
  | { way: TokenWay; token: Address; rate: bigint; overheadGas: bigint }
)

export interface PaymasterGas {
  /** On v0.6 this comes out of `verificationGasLimit`. */
  verification: bigint
  postOp: bigint
  /** What `postOp` and the EntryPoint spend after the cost is stated. */
  overhead: bigint
}

const ways = ['sponsored', 'prepaid', 'postpaid'] as const
const signatureDigits = 130
/** Recovers to an address whose key nobody has, and has no zero byte, so that it costs as much as any real one. */
const stubSignature: Hex = `0x${'ff'.repeat(15)}f0${'11'.repeat(15)}14${'7a'.repeat(32)}1c`

/** Limits with room for a token behind a proxy, such as USDC. */
const gas: Record<Payment['way'], PaymasterGas> = {
  sponsored: { verification: 30_000n, postOp: 0n, overhead: 0n },
  prepaid: { verification: 110_000n, postOp: 60_000n, overhead: 15_000n },
  postpaid: { verification: 35_000n, postOp: 90_000n, overhead: 25_000n },
}

export function paymasterGas(way: Payment['way']): PaymasterGas {
  return gas[way]
}

/** What `wei` of fees cost in a token's smallest units, rounded up as the contract does. */
export function tokenCost(wei: bigint, rate: bigint): bigint {
  return (wei * rate + 10n ** 18n - 1n) / 10n ** 18n
}

/** An operation's `paymasterData`. Without a signature it serves to estimate. */
export function encodeQuote(terms: QuoteTerms, signature: Hex = stubSignature): Hex {
  const head = solidityPacked(['uint8', 'uint48'], [ways.indexOf(terms.way), terms.validUntil])
  if (terms.way === 'sponsored') return concat([head, signature]) as Hex
  const price = solidityPacked(['address', 'uint128', 'uint24'], [terms.token, terms.rate, terms.overheadGas])
  return concat([head, price, signature]) as Hex
}

/** Undefined for data that the contract would refuse as malformed. */
export function decodeQuote(data: Hex): QuoteTerms | undefined {
  const field = (from: number, to: number): Hex => `0x${data.slice(2 + from * 2, 2 + to * 2)}`
  const way = ways[Number(field(0, 1))]
  if (!way || data.length !== 2 + (way === 'sponsored' ? 7 : 46) * 2 + signatureDigits) return undefined
  const validUntil = Number(field(1, 7))
  if (validUntil === 0) return undefined
  if (way === 'sponsored') return { way, validUntil }
  const token = getAddress(field(7, 27).toLowerCase()) as Address
  return { way, validUntil, token, rate: BigInt(field(27, 43)), overheadGas: BigInt(field(43, 46)) }
}

/** The EIP-712 digest that the paymaster's signer signs. `operation` has its paymaster's fields, with any signature. */
export function quoteDigest(operation: Operation, { version, chainId }: Domain): Hex {
  const { sender, nonce, initCode, callData, paymasterAndData, signature: _, ...limits } = toPacked(operation, version)
  const signed = hashWords(
    hashWords(sender as Hex, nonce as bigint, keccak256(initCode as Hex), keccak256(callData as Hex)),
    hashWords(...Object.values(limits)),
    keccak256((paymasterAndData as Hex).slice(0, -signatureDigits)),
  )
  const domainType = id('EIP712Domain(string name,uint256 chainId,address verifyingContract)')
  const domain = hashWords(domainType, id('Sparekey paymaster'), BigInt(chainId), operation.paymaster as Address)
  const quote = hashWords(id('Quote(address entryPoint,bytes32 operation)'), entryPoints[version], signed)
  return keccak256(concat(['0x1901', domain, quote])) as Hex
}

/** `keccak256(abi.encode(…))` of values that fill one word each. */
function hashWords(...words: (string | bigint)[]): string {
  return keccak256(`0x${words.map((word) => BigInt(word).toString(16).padStart(64, '0')).join('')}`)
}
