// ERC-7677 says how to be sponsored. It leaves tokens to each server, so the two common ways to list them are tried.
import * as v from 'valibot'
import { type Token, toQuantity } from '../../chain/index.ts'
import * as wire from '../../chain/wire.ts'
import { entryPoints } from '../entryPoint.ts'
import { type Domain, type Operation, toRpc } from '../operation.ts'
import { type Answer, answer, decimals, fieldsOf, symbol, tokenList, ways } from './answers.ts'
import type { PaymasterOptions } from './createPaymaster.ts'
import { PaymasterError } from './PaymasterError.ts'
import type { Offers, Paymaster, Payment, TokenOffer } from './paymaster.ts'
import { createPaymasterRpc } from './paymasterRpc.ts'
import { withPremium } from './rates.ts'

/** Where a dialect of ERC-7677 differs. */
export interface Variant {
  /** With no payment, the context for a list of tokens. */
  contextFor(payment?: Payment): Record<string, unknown>
  query?: Record<string, string | undefined>
}

const feeQuotes = v.object({
  paymasterAddress: wire.address,
  feeQuotes: tokenList(
    v.object({
      tokenAddress: wire.address,
      symbol,
      decimal: decimals,
      exchangeRate: wire.quantity,
      premiumPercentage: v.nullish(
        v.pipe(v.union([v.number(), v.string()]), v.toNumber(), v.finite(), v.minValue(0)),
        0,
      ),
      rate: v.nullish(wire.quantity),
      ways: v.nullish(ways, ['postpaid']),
    }),
  ),
})

const pimlicoQuotes = v.object({
  quotes: tokenList(
    v.object({ token: wire.address, paymaster: wire.address, exchangeRate: wire.quantity, postOpGas: wire.quantity }),
  ),
})

function standard({ policyId }: PaymasterOptions): Variant {
  // Pimlico's ids start so, and go by another name.
  const policy = policyId ? { [policyId.startsWith('sp_') ? 'sponsorshipPolicyId' : 'policyId']: policyId } : {}
  return {
    contextFor: (payment) => (payment && payment.way !== 'sponsored' ? { ...policy, token: payment.token } : policy),
  }
}

export function erc7677Paymaster(options: PaymasterOptions, variant = standard(options)): Paymaster {
  const rpc = createPaymasterRpc(options, { query: { apikey: options.apiKey, ...variant.query } })
  // These would turn what is shown as sponsored into a charge.
  const { token: _, tokenAddress: __, way: ___, ...given } = options.context ?? {}

  function params(operation: Operation, { version, chainId }: Domain, payment?: Payment): unknown[] {
    const context = { ...variant.contextFor(payment), ...given, ...(payment?.way === 'prepaid' && { way: 'prepaid' }) }
    return [toRpc(operation, version), entryPoints[version], toQuantity(BigInt(chainId)), context]
  }

  async function findSponsor(operation: Operation, domain: Domain): Promise<Omit<Offers, 'tokens'>> {
    try {
      const stub = await rpc('pm_getPaymasterStubData', params(operation, domain, { way: 'sponsored' }), answer)
      fieldsOf(stub, operation, domain)
      return { sponsored: true, ...nameOf(stub) }
    } catch (error) {
      if (error instanceof PaymasterError && error.kind === 'refused')
        return { sponsored: false, refusal: error.message }
      throw error
    }
  }

  async function listFeeQuotes(operation: Operation, domain: Domain): Promise<TokenOffer[]> {
    const list = await rpc('pm_getFeeQuotes', params(operation, domain), feeQuotes)
    return list.feeQuotes.map((quote) => ({
      token: quote.tokenAddress,
      symbol: quote.symbol,
      decimals: quote.decimal,
      spender: list.paymasterAddress,
      rate: quote.rate ?? withPremium(quote.exchangeRate, quote.premiumPercentage),
      ways: quote.ways,
    }))
  }

  async function listPimlicoQuotes({ version, chainId }: Domain, known: readonly Token[]): Promise<TokenOffer[]> {
    if (known.length === 0) return []
    const asked = [{ tokens: known.map(({ address }) => address) }, entryPoints[version], toQuantity(BigInt(chainId))]
    const { quotes } = await rpc('pimlico_getTokenQuotes', asked, pimlicoQuotes)
    return quotes.flatMap(({ token, paymaster: spender, exchangeRate: rate, postOpGas: extraGas }) => {
      const match = known.find(({ address }) => address.toLowerCase() === token.toLowerCase())
      if (!match) return []
      return { token, symbol: match.symbol, decimals: match.decimals, spender, rate, extraGas, ways: ['postpaid'] }
    })
  }

  return {
    async offers(operation, domain, known = []) {
      // Servers refuse an unknown method in every possible way, so a failed list only means no tokens.
      const tokens = listFeeQuotes(operation, domain)
        .catch((error) => (isLimit(error) ? Promise.reject(error) : listPimlicoQuotes(domain, known)))
        .catch((error) => (isLimit(error) ? Promise.reject(error) : []))
      const [sponsor, listed] = await Promise.all([findSponsor(operation, domain), tokens])
      return { ...sponsor, tokens: listed }
    },
    async stub(operation, domain, payment) {
      const stub = await rpc('pm_getPaymasterStubData', params(operation, domain, payment), answer)
      return { ...fieldsOf(stub, operation, domain), isFinal: stub.isFinal === true, ...nameOf(stub) }
    },
    async quote(operation, domain, payment) {
      return fieldsOf(await rpc('pm_getPaymasterData', params(operation, domain, payment), answer), operation, domain)
    },
  }
}

function nameOf({ sponsor }: Answer): { sponsorName?: string } {
  return sponsor?.name ? { sponsorName: sponsor.name } : {}
}

function isLimit(error: unknown): boolean {
  return error instanceof PaymasterError && error.kind === 'limited'
}
