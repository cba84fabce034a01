import { type Address, isSameAddress } from '../../chain/index.ts'
import { PaymasterError } from './PaymasterError.ts'
import type { PaymasterFields, Payment, TokenOffer } from './paymaster.ts'
import { decodeQuote } from './quoteData.ts'
import { highestRate } from './rates.ts'

/**
 * Holds a stub or a quote to what was asked, as far as its contract is known.
 * @returns When it expires, if the contract is ours.
 */
export async function checkFields(
  { paymaster, paymasterData }: PaymasterFields,
  asked: { payment: Payment; offer?: TokenOffer; isOurs(contract: Address): Promise<boolean> },
): Promise<number | undefined> {
  const { payment, offer } = asked
  if (offer && !isSameAddress(paymaster, offer.spender)) {
    throw new PaymasterError('badAnswer', `The paymaster answered for ${paymaster}, but offered ${offer.spender}.`)
  }
  if (!(await asked.isOurs(paymaster))) return undefined

  const terms = decodeQuote(paymasterData)
  if (!terms) throw new PaymasterError('badAnswer', "The paymaster's data is not what its contract reads.")
  if (terms.way !== payment.way) {
    throw new PaymasterError(
      'badAnswer',
      `The paymaster was asked for a ${payment.way} fee, and gave a ${terms.way} one.`,
    )
  }
  if (terms.way !== 'sponsored' && offer) {
    if (!isSameAddress(terms.token, offer.token)) {
      throw new PaymasterError('badAnswer', `The paymaster would charge another token than ${offer.symbol}.`)
    }
    if (terms.rate > highestRate(offer.rate)) {
      throw new PaymasterError(
        'overpriced',
        `The paymaster's rate for ${offer.symbol} has risen since its offer. Ask again.`,
      )
    }
  }
  return terms.validUntil || undefined
}
