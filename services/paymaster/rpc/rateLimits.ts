import { RateLimiterMemory, RateLimiterRes } from 'rate-limiter-flexible'
import type { Access } from '../projects/findAccess.ts'
import { RateLimited } from './faults.ts'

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

type Counter = { take(id: string): Promise<void>; giveBack(id: string): Promise<unknown> }

export function createRateLimiter(limits: RateLimits): RateLimiter {
  const byKey = counter('API key', limits.key)
  const byPolicy = counter('policy', limits.policy)
  const byClient = counter('client address', limits.client)
  return {
    admit: byClient.take,
    async admitAccess(client, { keyId, policyId }) {
      if (!keyId) return byPolicy.take(policyId)
      await byKey.take(keyId)
      await byClient.giveBack(client)
    },
  }
}

function counter(subject: string, points: number): Counter {
  if (points === 0) return { take: async () => {}, giveBack: async () => {} }
  const limiter = new RateLimiterMemory({ points, duration: 60 })
  return {
    async take(id) {
      await limiter.consume(id).catch((refusal: unknown) => {
        if (!(refusal instanceof RateLimiterRes)) throw refusal
        throw new RateLimited(subject, Math.max(1, Math.ceil(refusal.msBeforeNext / 1000)))
      })
    },
    giveBack: (id) => limiter.reward(id),
  }
}
