import { rateCounter } from '../../rpc/rateCounter.ts'
import type { Access } from '../projects/findAccess.ts'

/** Requests a minute, on each replica. 0 is no limit. */
export interface RateLimits {
  /** For each API key. */
  key: number
  /** For each policy, of the requests without a key. */
  policy: number
  /** For each client address, of the requests without a valid key. */
  client: number
}

export const defaultRateLimits: RateLimits = { key: 60_000, policy: 12_000, client: 1200 }

/** @throws {RateLimited} */
export interface RateLimiter {
  /** Before the database is asked anything. */
  admit(client: string): Promise<void>
  /** Once the credentials are known. A key takes the count over, as a dapp's server sends for all its users. */
  admitAccess(client: string, access: Access): Promise<void>
}

export function createRateLimiter(limits: RateLimits): RateLimiter {
  const byKey = rateCounter('API key', limits.key)
  const byPolicy = rateCounter('policy', limits.policy)
  const byClient = rateCounter('client address', limits.client)
  return {
    admit: byClient.take,
    async admitAccess(client, { keyId, policyId }) {
      if (!keyId) return byPolicy.take(policyId)
      await byKey.take(keyId)
      await byClient.giveBack(client)
    },
  }
}
