// The steps that need no key: a shared operation goes to the aggregator or, as it was signed, to the bundler.
import { classifyOperationError, type Domain, type Operation, sendOperation } from '../../userop/index.ts'
import type { Networks } from '../networks.ts'
import { explainFailure } from '../operations/explain.ts'
import type { Attempt, Sharing } from '../storage/activity.ts'

/** How long an aggregator may wait for others to share with. */
const patienceMs = 60_000

/**
 * Offers an attempt to whoever has it now.
 * @returns What has changed, if that failed.
 * @throws The bundler's refusal, if the nonce or the account's creation has been taken. No way of sending cures that.
 */
export async function offerShared(
  networks: Networks,
  { chainId, version }: Domain,
  { operation, sentAt }: Pick<Attempt, 'operation' | 'sentAt'>,
  { state, reason }: Sharing,
): Promise<Omit<Sharing, 'host'> | undefined> {
  const domain = { chainId, version }
  const failure = state === 'alone' ? reason : await askAggregator(networks, domain, operation, sentAt)
  if (!failure || state === 'failed' || state === 'declined') return undefined
  try {
    await sendOperation({ ...(await networks.route(chainId)), version }, operation)
    return state === 'alone' ? undefined : { state: 'alone', reason: failure }
  } catch (error) {
    const kind = classifyOperationError(error)
    // A bundler that has taken it, and is only silent now, may still send it.
    if (kind === 'nonceUsed' || kind === 'alreadyDeployed' || (kind === 'other' && state === 'alone')) throw error
    return { state: 'failed', reason: failure }
  }
}

/** A sentence, unless the aggregator has it and is in time. Its refusal is never final, as it could still send it. */
async function askAggregator(
  networks: Networks,
  domain: Domain,
  operation: Operation,
  sentAt: number,
): Promise<string | undefined> {
  try {
    await sendOperation(networks.sharedRoute(domain), operation)
  } catch (error) {
    return explainAggregator(error)
  }
  return Date.now() - sentAt > patienceMs ? 'The aggregator has kept it for over a minute.' : undefined
}

/** The usual sentences give advice about the bundler. */
export function explainAggregator(error: unknown): string {
  return explainFailure(error).replace(/\b([Tt]he|this) bundler\b/g, '$1 aggregator')
}
