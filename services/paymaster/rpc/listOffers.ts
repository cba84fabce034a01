import type { Address } from '../../../sdk/chain/index.ts'
import type { Payment, TokenWay } from '../../../sdk/userop/index.ts'
import { Refusal } from '../policy/Refusal.ts'
import type { Charge, QuoteRequest, Quoter } from './quoter.ts'

/** `most` is that of the costlier way. */
export type TokenQuote = Charge & { premiumPercent: number; ways: TokenWay[] }

export interface Offers {
  freeGas: boolean
  /** Why there is no free gas. */
  refusal?: string
  tokens: TokenQuote[]
  refusedTokens: { token: Address; reason: string }[]
}

/** Every way to pay for an operation that its policy and budget allow. */
export async function listOffers(quoter: Quoter, asked: QuoteRequest): Promise<Offers> {
  const request = { ...asked, operation: await quoter.measure(asked) }
  const tryOut = (payment: Payment): Promise<Charge | Refusal | undefined> =>
    quoter.preview(request, payment).catch((error) => (error instanceof Refusal ? error : Promise.reject(error)))

  const sponsored = await tryOut({ way: 'sponsored' })
  const refusal = sponsored instanceof Refusal ? sponsored.message : undefined
  const offers: Offers = { freeGas: refusal === undefined, refusal, tokens: [], refusedTokens: [] }

  for (const { address: token, premiumPercent } of request.access.policy.tokens) {
    const ways: TokenWay[] = []
    let costliest: Charge | undefined
    let reason = ''
    for (const way of ['prepaid', 'postpaid'] as const) {
      const outcome = await tryOut({ way, token })
      if (outcome instanceof Refusal) reason ||= outcome.message
      else if (outcome) {
        ways.push(way)
        if (!costliest || outcome.most > costliest.most) costliest = outcome
      }
    }
    if (costliest) offers.tokens.push({ ...costliest, premiumPercent, ways })
    else offers.refusedTokens.push({ token, reason })
  }
  return offers
}
