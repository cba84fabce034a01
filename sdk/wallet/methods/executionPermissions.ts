// ERC-7715. All but its vocabulary is loaded when a dapp first asks.
import { toQuantity } from '../../chain/index.ts'
import type { Method } from './method.ts'

const spendingTypes = [
  'native-token-periodic',
  'native-token-allowance',
  'erc20-token-periodic',
  'erc20-token-allowance',
] as const
export const functionsType = 'sparekey-function-call'
export const feeType = 'sparekey-fee-allowance'

export const permissionsCapability = {
  supported: true,
  permissionTypes: [...spendingTypes, functionsType, feeType],
  ruleTypes: ['expiry', 'payee'],
}

export const executionPermissionMethods: Record<string, Method> = {
  wallet_requestExecutionPermissions: async (...request) =>
    (await import('../sessions/requestGrant.ts')).requestGrant(...request),
  wallet_revokeExecutionPermission: async (...request) =>
    (await import('../sessions/revokeGrant.ts')).revokeGrant(...request),
  wallet_getGrantedExecutionPermissions: async (...request) =>
    (await import('../sessions/getGranted.ts')).getGranted(...request),
  async wallet_getSupportedExecutionPermissions({ networks, permissions }, { site }) {
    // The user's list of networks would tell sites apart who have no consent to know it.
    const ids = permissions.of(site) ? networks.all.map(({ chainId }) => chainId) : [permissions.chainIdOf(site)]
    const chainIds = ids.map((id) => toQuantity(BigInt(id)))
    const { permissionTypes, ruleTypes } = permissionsCapability
    return Object.fromEntries(
      permissionTypes.map((type) => [type, { chainIds, ruleTypes: type.includes('token') ? ruleTypes : ['expiry'] }]),
    )
  },
}
