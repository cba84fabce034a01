import type { Site } from '../provider/index.ts'
import type { OriginOf } from './sites.ts'

/** For each origin, a budget that refills with time. */
export class RateLimit {
  readonly #originOf: OriginOf
  readonly #burst: number
  readonly #perSecond: number
  readonly #spent = new Map<string, { amount: number; at: number }>()

  constructor(originOf: OriginOf, { burst, perSecond }: { burst: number; perSecond: number }) {
    this.#originOf = originOf
    this.#burst = burst
    this.#perSecond = perSecond
  }

  isUsedUp(site: Site): boolean {
    return this.#spentBy(site) + 1 > this.#burst
  }

  spend(site: Site, amount = 1): void {
    this.#spent.set(this.#originOf(site), { amount: this.#spentBy(site) + amount, at: performance.now() })
  }

  #spentBy(site: Site): number {
    const spent = this.#spent.get(this.#originOf(site))
    return spent ? Math.max(0, spent.amount - ((performance.now() - spent.at) / 1000) * this.#perSecond) : 0
  }
}
