import { errorCodes, ProviderError } from '../protocol/index.ts'
import type { Site } from '../provider/index.ts'
import { Turns } from '../userop/Turns.ts'
import { RateLimit } from './RateLimit.ts'
import type { OriginOf } from './sites.ts'

const requestRate = { burst: 1000, perSecond: 100 }
/** A browser has six connections to a node. The rest are left for other sites and for the wallet itself. */
const maxRunningReads = 3
const maxQueuedReads = 1000

/** What keeps one site from using up the wallet, or the node, that all share. */
export class Limits {
  readonly #originOf: OriginOf
  readonly #requests: RateLimit
  readonly #reads = new Turns()

  constructor(originOf: OriginOf) {
    this.#originOf = originOf
    this.#requests = new RateLimit(originOf, requestRate)
  }

  /**
   * @param characters Of the params. Each 2,000 count as a request, up to a hundred.
   * @throws -32005 past the rate.
   */
  countRequest(site: Site, characters: number): void {
    if (this.#requests.isUsedUp(site)) {
      throw new ProviderError(errorCodes.limitExceeded, `A site may make ${requestRate.perSecond} requests a second.`)
    }
    this.#requests.spend(site, Math.min(100, 1 + Math.floor(characters / 2000)))
  }

  /** Runs `read` in the site's turn, unless its page has gone by then. */
  async inTurn<T>({ site, signal }: { site: Site; signal: AbortSignal }, read: () => Promise<T>): Promise<T> {
    const origin = this.#originOf(site)
    if (this.#reads.waitingIn(origin) >= maxQueuedReads) {
      throw new ProviderError(errorCodes.limitExceeded, `A site may have ${maxQueuedReads} reads waiting.`)
    }
    return this.#reads.run(origin, maxRunningReads, async () => {
      if (signal.aborted) throw new ProviderError(errorCodes.disconnected, 'The site was disconnected.')
      return read()
    })
  }
}
