// ERC-7677, and Startale's additions to it: gas limits on request, and prices in tokens.
import * as v from 'valibot'
import { formatAmount, type Hex, toQuantity } from '../../../sdk/chain/index.ts'
import * as wire from '../../../sdk/chain/wire.ts'
import { type Operation, type Payment, toRpc } from '../../../sdk/userop/index.ts'
import { badInput } from '../../rpc/faults.ts'
import { namedParams } from '../../rpc/namedParams.ts'
import type { Scope } from '../projects/scopes.ts'
import type { Dialect, Serving } from './dialect.ts'
import { listOffers, type TokenQuote } from './listOffers.ts'
import * as params from './params.ts'
import type { QuoteRequest } from './quoter.ts'

export const contextSchema = v.nullish(
  v.object(
    {
      policyId: params.credential,
      calculateGasLimits: v.nullish(v.boolean('must be true or false')),
      token: v.nullish(wire.address),
      tokenAddress: v.nullish(wire.address),
      way: v.nullish(v.picklist(['prepaid', 'postpaid'], 'must be prepaid or postpaid')),
    },
    'must be an object',
  ),
  {},
)
type Context = v.InferOutput<typeof contextSchema>

const readParams = namedParams({
  userOperation: params.operation,
  entryPoint: params.entryPoint,
  chainId: params.chainId,
  context: contextSchema,
})

export const erc7677: Dialect = {
  async pm_getPaymasterStubData(list, serving) {
    const { request, context } = await open(list, serving, 'paymaster:sponsor')
    const payment = paymentOf(context, request)
    const stubbed = await serving.quoter.stub(request, payment)
    return { ...fieldsOf(stubbed, request), ...sponsorOf(request, payment), isFinal: false }
  },

  async pm_getPaymasterData(list, serving) {
    const { request, context } = await open(list, serving, 'paymaster:sponsor')
    const payment = paymentOf(context, request)
    return { ...fieldsOf(await serving.quoter.sign(request, payment), request), ...sponsorOf(request, payment) }
  },

  async pm_getFeeQuotes(list, serving) {
    const { request } = await open(list, serving, 'paymaster:read')
    const { freeGas, refusal, tokens, refusedTokens } = await listOffers(serving.quoter, request)
    return {
      paymasterAddress: serving.quoter.paymaster,
      freeGas,
      refusal,
      ...(freeGas && sponsorOf(request, { way: 'sponsored' })),
      feeQuotes: tokens.map(feeQuoteOf),
      unsupportedTokens: refusedTokens.map(({ token, reason }) => ({ tokenAddress: token, reason })),
    }
  },
}

async function open(
  list: unknown[],
  { quoter, authorize }: Serving,
  scope: Scope,
): Promise<{ request: QuoteRequest; context: Context }> {
  const { userOperation, entryPoint, chainId, context } = readParams(list)
  if (chainId !== quoter.chainId) throw badInput(`chainId is ${chainId}, but this paymaster is on ${quoter.chainId}`)
  const access = await authorize(scope, { policyId: context.policyId })
  const estimate = context.calculateGasLimits ?? false
  return { request: { access, operation: userOperation, version: entryPoint, estimate }, context }
}

export function paymentOf({ token, tokenAddress, way }: Context, { access }: QuoteRequest): Payment {
  if (token && tokenAddress && token !== tokenAddress) throw badInput('context.token and context.tokenAddress differ')
  const named = token ?? tokenAddress
  if (named) return { way: way ?? (access.policy.prepayOnly ? 'prepaid' : 'postpaid'), token: named }
  if (way) throw badInput('context.token is missing')
  return { way: 'sponsored' }
}

/** The paymaster's own fields, and after an estimate all others that it may have set. */
export function fieldsOf(operation: Operation, { version, estimate }: QuoteRequest): Record<string, Hex> {
  const mayBeSet = estimate ? /^paymaster|Gas/ : /^paymaster/
  return Object.fromEntries(Object.entries(toRpc(operation, version)).filter(([name]) => mayBeSet.test(name)))
}

function sponsorOf({ access: { policy } }: QuoteRequest, { way }: Payment): { sponsor?: { name: string } } {
  return way === 'sponsored' && policy.sponsorName ? { sponsor: { name: policy.sponsorName } } : {}
}

function feeQuoteOf({ token, symbol, decimals, exchangeRate, rate, premiumPercent, most, ways }: TokenQuote): object {
  return {
    tokenAddress: token,
    symbol,
    decimal: decimals,
    exchangeRate: toQuantity(exchangeRate),
    requiredAmount: toQuantity(most),
    maxGasFee: formatAmount(most, decimals),
    premiumPercentage: premiumPercent,
    logoUrl: '',
    rate: toQuantity(rate),
    ways,
  }
}
