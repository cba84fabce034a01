import { readAccount } from '../../account/index.ts'
import { grantSessionKeyCall } from '../../account/sessions/calls.ts'
import { readSessionGrant, type SessionGrant } from '../../account/sessions/readGrants.ts'
import type { SessionTerms } from '../../account/sessions/terms.ts'
import { type Address, zeroAddress } from '../../chain/index.ts'
import { sleep } from '../../chain/sleep.ts'
import { errorCodes, ProviderError } from '../../protocol/index.ts'
import type { Site } from '../../provider/index.ts'
import type { AccountOnChain } from '../accounts.ts'
import type { Context } from '../context.ts'
import { walletCodes } from '../methods/codes.ts'
import { type Caller, defineMethod, requirePermission } from '../methods/method.ts'
import type { Plan } from '../operations/plan.ts'
import { findRepeated, submit } from '../operations/submit.ts'
import { isSameSite } from '../permissions.ts'
import type { ActivityEntry, Effect } from '../storage/activity.ts'
import { defaultFeeAllowance } from './defaultFeeAllowance.ts'
import { landed } from './landed.ts'
import { type Adjustment, adjustedTerms } from './offer.ts'
import { grantedPermissions, offerOf, responsesOf } from './permissionTerms.ts'
import { type PermissionRequest, permissionRequests } from './requestSchema.ts'
import { isFrom, nowInSeconds, recordOf, remember } from './siteGrants.ts'

const lag = { looks: 10, pauseMs: 1000 }

/** `wallet_requestExecutionPermissions`. It resolves once the grant is on the chain, with what that is. */
export const requestGrant = defineMethod(permissionRequests, async (context, caller, requests) => {
  const entry = findRepeated(context, caller) ?? (await askAndSend(context, caller, requests))
  const { account, chainId, effects } = entry
  const { type: _, ...terms } = effects[0] as Extract<Effect, { type: 'grantSessionKey' }>
  const record = { site: caller.site, account, chainId, terms, permissions: grantedPermissions(requests, terms) }
  // The grant is on its way, and must be reported as such even if storage is full.
  await remember(context, record).catch(() => {})
  await landed(context, entry.id)
  return responsesOf(record, await readBack(context, entry, terms))
})

async function askAndSend(context: Context, caller: Caller, requests: PermissionRequest[]): Promise<ActivityEntry> {
  const { site, signal, token } = caller
  const { account } = requirePermission(context, site)
  for (const { from } of requests) requirePermission(context, site, from)
  const { chainId, to: key } = requests[0] as PermissionRequest
  if (!context.networks.find(chainId)) {
    throw new ProviderError(walletCodes.unsupportedChain, `The wallet has no network with chain id ${chainId}.`)
  }

  const origin = context.accounts.get(account)
  const node = context.networks.node(chainId)
  const [status, present, defaultFee] = await context.limits.inTurn(caller, () =>
    Promise.all([readAccount(node, origin), readSessionGrant(node, account, key), defaultFeeAllowance(node)]),
  )
  const offer = asInvalidParams(() => offerOf(requests, defaultFee))
  function planFor(adjustment: Adjustment): Plan {
    const time = Math.max(status.time, nowInSeconds())
    return { calls: [grantSessionKeyCall({ ...status, time }, adjustedTerms(offer, adjustment))] }
  }
  const plan = asInvalidParams(() => planFor({}))
  await context.limits.inTurn(caller, () => requireTokens(context, chainId, offer.terms))

  const place = { account, chainId }
  if ((present && !isSameSite(recordOf(context, place, present)?.site, site)) || isComing(context, place, key, site)) {
    throw new ProviderError(errorCodes.unauthorized, `${key} has a grant that is not this site's. Use a new key.`)
  }
  return submit(context, { site, signal, token, origin, chainId, plan, grant: { offer, planFor } })
}

/** The account asks each limit's token for its balance at every call, so one that is none would block the key. */
async function requireTokens({ assets }: Context, chainId: number, { limits }: SessionTerms): Promise<void> {
  const tokens = new Set(limits.map(({ token }) => token).filter((token) => token !== zeroAddress))
  await Promise.all(
    [...tokens].map(async (token) => {
      if ((await assets.describe(chainId, token))?.standard === 'erc20') return
      throw new ProviderError(errorCodes.invalidParams, `The tokenAddress ${token} is no ERC-20 token on this network.`)
    }),
  )
}

/** Whether someone else's grant to `key` waits for the user or for the chain. */
function isComing(
  { approvals, outbox }: Context,
  { account, chainId }: AccountOnChain,
  key: Address,
  site: Site,
): boolean {
  const waiting = approvals.waiting.value.flatMap((approval) =>
    approval.type === 'operation' ? { ...approval, chainId: approval.network.chainId } : [],
  )
  return [...waiting, ...outbox.pending.value].some(
    (other) =>
      other.account === account &&
      other.chainId === chainId &&
      !isSameSite(other.site, site) &&
      other.effects.some((effect) => effect.type === 'grantSessionKey' && effect.key === key),
  )
}

/** Behind one address there may be several nodes, and one of them a block behind. */
async function readBack(context: Context, place: AccountOnChain, terms: SessionTerms): Promise<SessionGrant> {
  const node = context.networks.node(place.chainId)
  for (let look = 0; look < lag.looks; look++) {
    const grant = await readSessionGrant(node, place.account, terms.key).catch(() => undefined)
    if (grant && isFrom(terms, grant)) return grant
    await sleep(lag.pauseMs)
  }
  const message = 'The grant landed, but the node does not show it. Ask wallet_getGrantedExecutionPermissions.'
  throw new ProviderError(errorCodes.internal, message)
}

function asInvalidParams<Result>(work: () => Result): Result {
  try {
    return work()
  } catch (error) {
    throw new ProviderError(errorCodes.invalidParams, (error as Error).message)
  }
}
