// NERO's methods. They have no stub, so the paymaster estimates, and answers with the whole operation.
import * as v from 'valibot'
import { formatAmount } from '../../../sdk/chain/index.ts'
import * as wire from '../../../sdk/chain/wire.ts'
import { entryPoints, maxFee, type Payment, toRpc } from '../../../sdk/userop/index.ts'
import { namedParams } from '../../rpc/namedParams.ts'
import type { Dialect } from './dialect.ts'
import { listOffers } from './listOffers.ts'
import * as params from './params.ts'

const shared = { userOperation: params.operation, apiKey: params.credential, entryPoint: params.entryPoint }

/** Clients send the type as a number or a string, and with type 0 an empty token. */
const payment = v.pipe(
  v.variant(
    'type',
    [v.object({ type: v.picklist([0, '0']) }), v.object({ type: v.picklist([1, '1', 2, '2']), token: wire.address })],
    ({ path }) => (path ? 'must be 0, 1 or 2' : 'must be an object'),
  ),
  v.transform(
    (context): Payment =>
      'token' in context
        ? { way: Number(context.type) === 1 ? 'prepaid' : 'postpaid', token: context.token }
        : { way: 'sponsored' },
  ),
)

const readTokenParams = namedParams(shared)
const readSponsorParams = namedParams({ ...shared, context: payment })

export const nero: Dialect = {
  pm_entrypoints: async (_, { quoter }) => quoter.versions.map((version) => entryPoints[version]),

  async pm_supported_tokens(list, { quoter, authorize }) {
    const { userOperation: operation, apiKey, entryPoint: version } = readTokenParams(list)
    const access = await authorize('paymaster:read', { apiKey })
    const { freeGas, tokens } = await listOffers(quoter, { access, operation, version, estimate: false })
    const gas = formatAmount(maxFee({ ...operation, paymaster: quoter.paymaster }, version))
    return {
      freeGas,
      native: { gas, price: 1, decimals: 18, symbol: quoter.currency },
      tokens: tokens.map(({ token, symbol, decimals, rate, ways }) => ({
        type: 'custom',
        token,
        symbol,
        decimals,
        price: Number(formatAmount(rate, decimals)),
        ways,
      })),
    }
  },

  async pm_sponsor_userop(list, { quoter, authorize }) {
    const { userOperation: operation, apiKey, entryPoint: version, context } = readSponsorParams(list)
    const access = await authorize('paymaster:sponsor', { apiKey })
    return toRpc(await quoter.sign({ access, operation, version, estimate: quoter.canEstimate }, context), version)
  },
}
