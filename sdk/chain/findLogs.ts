import type { LogFilter, NodeClient } from './node.ts'
import { sleep } from './sleep.ts'
import type { Log } from './wire.ts'

/** All the matching logs of the blocks from `fromBlock` to `toBlock`, both included. */
export interface LogPiece {
  logs: Log[]
  fromBlock: bigint
  toBlock: bigint
}

export interface FindLogsOptions {
  /** Walks backwards, and gives each piece's logs newest first too. */
  newestFirst?: boolean
  /** The blocks in the first piece, for a walk that goes on where an earlier one stopped. */
  width?: bigint
  /** Once aborted, its reason is thrown in place of the next piece. */
  signal?: AbortSignal
}

/** The most that public nodes commonly accept. */
const WIDEST = 10_000n
const RATE_LIMIT_PAUSES_MS = [1_000, 2_000, 4_000]

/**
 * Walks a range of blocks in pieces that the node accepts. Empty pieces come too, so that progress can be shown.
 * @throws The node's own error, if it is down or refuses even one block.
 */
export async function* findLogs(
  node: NodeClient,
  filter: LogFilter & { toBlock: bigint },
  { newestFirst = false, width: first = WIDEST, signal }: FindLogsOptions = {},
): AsyncGenerator<LogPiece> {
  let { fromBlock: low, toBlock: high } = filter
  let width = first < WIDEST ? first : WIDEST
  let accepted = 0
  let patience = 4
  let justWidened = false

  while (low <= high) {
    const count = high - low < width ? high - low + 1n : width
    const fromBlock = newestFirst ? high - count + 1n : low
    const toBlock = fromBlock + count - 1n
    let logs: Log[]
    try {
      logs = await askPolitely(node, { ...filter, fromBlock, toBlock }, signal)
    } catch (error) {
      signal?.throwIfAborted()
      // Nodes refuse with any code, any HTTP status, a cut connection or silence. So whatever the form,
      // a node that still answers a small question has refused this range.
      if (count === 1n || isRateLimit(error) || !(await isUp(node))) throw error
      // A limit on blocks is for good, and one on results is local. Each failed try makes the next come later.
      if (justWidened) patience *= 2
      width = count / 2n
      accepted = 0
      justWidened = false
      continue
    }
    signal?.throwIfAborted()
    logs.sort((a, b) => Number(a.blockNumber - b.blockNumber || a.logIndex - b.logIndex))
    yield { logs: newestFirst ? logs.reverse() : logs, fromBlock, toBlock }

    if (newestFirst) high = fromBlock - 1n
    else low = toBlock + 1n
    justWidened = ++accepted >= patience && width < WIDEST
    if (justWidened) {
      width = width * 2n < WIDEST ? width * 2n : WIDEST
      accepted = 0
    }
  }
}

/** Waits out a rate limit, which smaller pieces would only make worse. Nodes often give one in words alone. */
async function askPolitely(
  node: NodeClient,
  filter: LogFilter & { toBlock: bigint },
  signal?: AbortSignal,
): Promise<Log[]> {
  for (let attempt = 0; ; attempt++) {
    signal?.throwIfAborted()
    try {
      // To ask again for a range that is too wide would only slow the narrowing down.
      return await node.getLogs(filter, { retry: attempt === 0 && filter.fromBlock === filter.toBlock })
    } catch (error) {
      const pause = RATE_LIMIT_PAUSES_MS[attempt]
      if (!pause || !isRateLimit(error)) throw error
      await sleep(pause)
    }
  }
}

function isRateLimit(error: unknown): boolean {
  const { code, message } = error as Error & { code?: unknown }
  return code === 429 || /\brate.?(limit|exceeded)|too many requests/i.test(message)
}

function isUp(node: NodeClient): Promise<boolean> {
  return node.blockNumber().then(
    () => true,
    () => false,
  )
}
