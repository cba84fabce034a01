import { readFileSync } from 'node:fs'
import { protocolVersions } from '../../sdk/protocol/index.ts'
import { suggestAsset } from '../../sdk/wallet/assets/suggestAsset.ts'
import type { Method } from '../../sdk/wallet/methods/method.ts'
import { methods as walletMethods } from '../../sdk/wallet/methods/table.ts'
import { getGranted } from '../../sdk/wallet/sessions/getGranted.ts'
import { requestGrant } from '../../sdk/wallet/sessions/requestGrant.ts'
import { revokeGrant } from '../../sdk/wallet/sessions/revokeGrant.ts'
import type { Context } from '../../services/aggregator/context.ts'
import { createMethods } from '../../services/aggregator/createMethods.ts'
import { actions } from '../../services/paymaster/admin/actions.ts'
import { methods as paymasterMethods } from '../../services/paymaster/rpc/createRpcHandler.ts'
import { describeSchema } from './describeSchema.ts'

/** The table has only what loads these. */
const loadedOnDemand: Record<string, Method> = {
  wallet_getGrantedExecutionPermissions: getGranted,
  wallet_requestExecutionPermissions: requestGrant,
  wallet_revokeExecutionPermission: revokeGrant,
  wallet_watchAsset: suggestAsset,
}

/** What can be called over a wire: by a dapp in a wallet, and by a client in each service. */
export function describeServices(): Record<string, string[]> {
  const subscriptions = foundIn('sdk/provider/subscriptions.ts', /eth_(un)?subscribe\b/g)
  const sessionActions = foundIn('services/paymaster/admin/createAdmin.ts', /(?<=name === ')\w+/g)
  const methods = [...walletMethods].map(([name, method]) => {
    const { schema } = loadedOnDemand[name] ?? method
    return schema ? `${name} ${describeSchema(schema)}` : name
  })
  return {
    "The protocol's versions, whose messages are clientMessages and walletMessages above": protocolVersions.map(String),
    "The wallet's methods": [...methods, ...subscriptions].sort(),
    'sparekey host': pathsIn('apps/startApps.ts'),
    'sparekey paymaster': [
      ...pathsIn('paymaster/metrics/createMetrics.ts'),
      ...[...Object.keys(actions), ...sessionActions].map((name) => `/admin/api/${name}`),
      ...paymasterMethods.keys(),
    ].sort(),
    // No method is called, so the rest of the context is not needed.
    'sparekey aggregator': [
      ...pathsIn('aggregator/startAggregator.ts'),
      ...createMethods({ versions: [] } as unknown as Context).keys(),
    ].sort(),
    'sparekey gas-oracle': pathsIn('gasOracle/createHandler.ts'),
  }
}

function pathsIn(file: string): string[] {
  return foundIn(`services/${file}`, /(?<=')\/[a-z.]*(?=')/g)
}

/** Where routes are too few for a table, they are read from the file that serves them. */
function foundIn(file: string, pattern: RegExp): string[] {
  return [...new Set(readFileSync(file, 'utf8').match(pattern))].sort()
}
