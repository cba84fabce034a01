interface Line {
  running: number
  waiting: (() => void)[]
}

/** Lines of tasks by name, first come first served. */
export class Turns {
  readonly #lines = new Map<string, Line>()

  waitingIn(name: string): number {
    return this.#lines.get(name)?.waiting.length ?? 0
  }

  /** Runs `task` once fewer than `limit` others of this name are running. */
  async run<Result>(name: string, limit: number, task: () => Promise<Result>): Promise<Result> {
    const line = this.#lines.get(name) ?? { running: 0, waiting: [] }
    this.#lines.set(name, line)
    if (line.running < limit) line.running++
    else await new Promise<void>((resolve) => line.waiting.push(resolve))
    try {
      return await task()
    } finally {
      const next = line.waiting.shift()
      if (next) next()
      else if (--line.running === 0) this.#lines.delete(name)
    }
  }
}
