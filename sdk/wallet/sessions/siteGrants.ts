// The chain says which grants there are, and the stored record whose each is.

import { readSessionGrants, type SessionGrant } from '../../account/sessions/readGrants.ts'
import type { SessionTerms } from '../../account/sessions/terms.ts'
import type { Site } from '../../provider/index.ts'
import type { AccountOnChain } from '../accounts.ts'
import type { Context } from '../context.ts'
import type { ActivityEntry } from '../storage/activity.ts'
import type { SiteGrant } from '../storage/sessions.ts'

/** With no site, it was granted by hand or in another browser. */
export type ListedGrant = SessionGrant & { site?: Site }

const maxRemembered = 1000

export const nowInSeconds = (): number => Math.floor(Date.now() / 1000)

export async function listGrants(context: Context, place: AccountOnChain): Promise<ListedGrant[]> {
  const grants = await readSessionGrants(context.networks.node(place.chainId), place.account, { now: nowInSeconds() })
  return grants.map((grant) => ({
    ...grant,
    site: (recordOf(context, place, grant) ?? entryOf(context, place, grant))?.site,
  }))
}

/** A signed grant can land with no record made: after its request was given up, or the wallet closed. */
function entryOf({ outbox }: Context, place: AccountOnChain, grant: SessionGrant): ActivityEntry | undefined {
  return outbox.entries.value.find(
    ({ account, chainId, effects }) =>
      account === place.account &&
      chainId === place.chainId &&
      effects.some((effect) => effect.type === 'grantSessionKey' && isFrom(effect, grant)),
  )
}

export function recordOf({ sessions }: Context, place: AccountOnChain, grant: SessionGrant): SiteGrant | undefined {
  return sessions.current.value.find(
    (record) => record.account === place.account && record.chainId === place.chainId && isFrom(record.terms, grant),
  )
}

/** An earlier record for the key stays, as its grant lasts if this one never lands. */
export function remember({ sessions }: Context, record: SiteGrant): Promise<void> {
  const hasExpired = ({ terms }: SiteGrant): number => Number(terms.expiry < nowInSeconds())
  return sessions.update((records) =>
    [record, ...records].sort((a, b) => hasExpired(a) - hasExpired(b)).slice(0, maxRemembered),
  )
}

/** The fee allowance falls with use, and the chain fills in a start of 0. */
export function isFrom(terms: SessionTerms, grant: SessionGrant): boolean {
  const fixedPart = ({ key, expiry, functions, limits }: SessionTerms): string =>
    [
      key,
      expiry,
      ...functions.map(({ target, selector }) => target + selector),
      ...limits.map(({ token, amount, periodSeconds, payee }) => [token, amount, periodSeconds, payee]),
    ].join(' ')
  return (
    fixedPart(terms) === fixedPart(grant) &&
    [0, grant.start].includes(terms.start) &&
    grant.feeAllowance <= terms.feeAllowance
  )
}
