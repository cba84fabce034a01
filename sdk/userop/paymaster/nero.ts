// NERO's dialect has no stub, and each quote counts against a quota. So only `quote` asks for one.
import * as v from 'valibot'
import * as wire from '../../chain/wire.ts'
import { entryPoints } from '../entryPoint.ts'
import { type Domain, type Operation, toRpc } from '../operation.ts'
import { answer, decimals, fieldsOf, symbol, tokenList, ways } from './answers.ts'
import type { PaymasterOptions } from './createPaymaster.ts'
import { PaymasterError } from './PaymasterError.ts'
import type { Offers, Paymaster } from './paymaster.ts'
import { createPaymasterRpc } from './paymasterRpc.ts'
import { scaleUp } from './rates.ts'

const cacheMs = 60_000
const types = { sponsored: 0, prepaid: 1, postpaid: 2 }

const supportedTokens = v.object({
  freeGas: v.nullish(v.boolean(), false),
  tokens: tokenList(
    v.object({
      token: wire.address,
      symbol,
      decimals,
      /** Whole tokens for one coin. */
      price: v.pipe(v.number(), v.finite(), v.gtValue(0)),
      ways: v.nullish(ways, ['prepaid', 'postpaid']),
    }),
  ),
})

export function neroPaymaster(options: PaymasterOptions): Paymaster {
  const { apiKey, policyId, spender } = options
  // A policy's id takes the key's place among the params.
  const rpc = createPaymasterRpc(options, apiKey && policyId ? { headers: { 'x-api-key': apiKey } } : {})
  const cache = new Map<string, { offers: Promise<Offers>; until: number }>()

  function params(operation: Operation, { version }: Domain): unknown[] {
    if (version !== '0.6') {
      throw new PaymasterError('refused', `A NERO paymaster serves EntryPoint v0.6 only, and this is v${version}.`)
    }
    return [toRpc(operation, version), policyId || apiKey || '', entryPoints[version]]
  }

  async function list(operation: Operation, domain: Domain): Promise<Offers> {
    const { freeGas, tokens } = await rpc('pm_supported_tokens', params(operation, domain), supportedTokens)
    // The list does not say whom to approve.
    if (!spender) return { sponsored: freeGas, tokens: [] }
    return {
      sponsored: freeGas,
      tokens: tokens.map(({ price, ...token }) => ({ ...token, spender, rate: scaleUp(price, token.decimals) })),
    }
  }

  return {
    offers(operation, domain) {
      for (const [key, { until }] of cache) if (until <= Date.now()) cache.delete(key)
      // Free gas may depend on who asks, and for what.
      const key = [domain.chainId, domain.version, operation.sender, operation.callData].join()
      const cached = cache.get(key)
      if (cached) return cached.offers

      const offers = list(operation, domain)
      cache.set(key, { offers, until: Date.now() + cacheMs })
      offers.catch(() => cache.delete(key))
      return offers
    },
    stub: async () => undefined,
    async quote(operation, domain, payment) {
      // A quote may use up the free gas, or show that a price has moved.
      cache.clear()
      const how = { type: types[payment.way], ...(payment.way !== 'sponsored' && { token: payment.token }) }
      return fieldsOf(await rpc('pm_sponsor_userop', [...params(operation, domain), how], answer), operation, domain)
    },
  }
}
