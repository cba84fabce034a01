import type { SigningKey } from 'ethers'
import type { Address, Hex } from '../../../sdk/chain/index.ts'
import type { Domain, Operation } from '../../../sdk/userop/index.ts'
import { encodeQuote, type QuoteTerms, quoteDigest } from '../../../sdk/userop/paymaster/quoteData.ts'

/** `operation` with `paymaster` and its signed data. Every gas limit, the paymaster's own too, must be final. */
export function signQuote(
  key: SigningKey,
  operation: Operation,
  domain: Domain,
  paymaster: Address,
  terms: QuoteTerms,
): Operation {
  const unsigned = { ...operation, paymaster, paymasterData: encodeQuote(terms) }
  const signature = key.sign(quoteDigest(unsigned, domain)).serialized as Hex
  return { ...unsigned, paymasterData: encodeQuote(terms, signature) }
}
