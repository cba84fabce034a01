import { RateLimiterMemory, RateLimiterRes } from 'rate-limiter-flexible'
import { RateLimited } from './faults.ts'

interface RateCounter {
  /** @throws {RateLimited} */
  take(id: string, weight?: number): Promise<void>
  giveBack(id: string): Promise<unknown>
}

/** @param points How many requests each `subject` may make in a minute. 0 is no limit. */
export function rateCounter(subject: string, points: number): RateCounter {
  if (points === 0) return { take: async () => {}, giveBack: async () => {} }
  const limiter = new RateLimiterMemory({ points, duration: 60 })
  return {
    async take(id, weight = 1) {
      await limiter.consume(id, weight).catch((refusal: unknown) => {
        if (!(refusal instanceof RateLimiterRes)) throw refusal
        throw new RateLimited(subject, Math.max(1, Math.ceil(refusal.msBeforeNext / 1000)))
      })
    },
    giveBack: (id) => limiter.reward(id),
  }
}
