import { type Address, zeroAddress } from '../../chain/index.ts'
import { errorCodes, ProviderError } from '../../protocol/index.ts'
import { isSameSite } from '../permissions.ts'
import { accountsFor } from './accounts.ts'
import { chainIdFor, defineMethod, ignoredParams } from './method.ts'

export const requestAccounts = defineMethod(ignoredParams, async (context, { site, signal }) => {
  const { accounts, approvals, permissions } = context
  if (permissions.of(site)) return accountsFor(context, site)
  if (approvals.waiting.value.some((other) => other.type === 'connect' && isSameSite(other.site, site))) {
    throw new ProviderError(errorCodes.alreadyPending, 'The wallet is already asking whether to connect.')
  }

  const { account } = await approvals.ask({
    question: { type: 'connect', site },
    signal,
    check: (answer) => void accounts.get(answer.account ?? zeroAddress),
  })
  await permissions.grant({ site, account: account as Address, chainId: chainIdFor(context, site) })
  return accountsFor(context, site)
})
