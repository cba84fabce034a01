import type { Store } from '../../sdk/wallet/index.ts'

const never = new Promise<never>(() => {})

/** One engine's time from its start to its kill. All that the engine stores, sends or hears passes through it. */
export class Life {
  readonly #end = new AbortController()
  #stepsLeft = Number.POSITIVE_INFINITY

  get isOver(): boolean {
    return this.#end.signal.aborted
  }

  /** The kill comes at that many steps from now, unless one is due sooner. */
  endAfter(steps: number): void {
    this.#stepsLeft = Math.min(this.#stepsLeft, steps)
  }

  spare(): void {
    this.#stepsLeft = Number.POSITIVE_INFINITY
  }

  end(): void {
    this.#end.abort()
  }

  /** A point at which the engine can be killed. Once it has been, none is ever passed. */
  async step(): Promise<void> {
    if (this.#stepsLeft-- <= 0) this.end()
    if (this.isOver) await never
  }

  /** A kill before a write leaves nothing, one during it aborts it, and one after it hides that it was made. */
  guard(store: Store): Store {
    const between = async <T>(work: () => Promise<T>): Promise<T> => {
      await this.step()
      return work().finally(() => this.step())
    }
    const unlessOver =
      <T>(change: (stored: unknown) => T) =>
      (stored: unknown): T => {
        this.#end.signal.throwIfAborted()
        return change(stored)
      }
    return {
      get: (name) => between(() => store.get(name)),
      update: (name, change) => between(() => store.update(name, unlessOver(change))),
      updateMany: (name, change) => between(() => store.updateMany(name, unlessOver(change))),
      removeAll: (prefix) => between(() => store.removeAll(prefix)),
      replaceAll: (records, check) => between(() => store.replaceAll(records, check)),
      announce: (topic) => void (this.isOver || store.announce(topic)),
      subscribe: (listener) => store.subscribe((topic) => this.isOver || listener(topic)),
    }
  }
}
