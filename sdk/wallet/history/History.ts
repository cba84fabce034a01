import type { Address } from '../../chain/index.ts'
import type { Context } from '../context.ts'
import type { HistoryProgress } from './scan.ts'

export type HistoryParts = Pick<Context, 'store' | 'accounts' | 'networks' | 'assets' | 'outbox'>

/** The accounts' past, as the chain tells it. Its code is fetched on first use. */
export class History {
  readonly #parts: () => HistoryParts
  readonly #turns = new Map<string, Promise<unknown>>()

  constructor(parts: () => HistoryParts) {
    this.#parts = parts
  }

  /** One short step of the scan. Steps take turns, so that each sees the blocks that came before it was asked for. */
  sync(account: Address, chainId: number, further = false): Promise<HistoryProgress> {
    const key = `${chainId} ${account}`
    const step = Promise.allSettled([this.#turns.get(key)]).then(async () =>
      (await import('./scan.ts')).scanStep(this.#parts(), account, chainId, further),
    )
    this.#turns.set(key, step)
    return step
  }

  /** Those whom the owner's own calls have paid, as far back as the scan has looked. It contacts nobody. */
  async payees(account: Address, chainId: number): Promise<Address[]> {
    return (await import('./payees.ts')).readPayees(this.#parts(), account, chainId)
  }
}
