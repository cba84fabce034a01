// A record's events from a node that limits log ranges. The record stores the time of its last change, and each event
// that of the one before, so only the blocks with those times are asked for. Block numbers would not do: on some
// rollups a contract sees another chain's.
import { findLogs } from '../chain/findLogs.ts'
import type { Hex, Log, LogFilter, NodeClient } from '../chain/index.ts'
import { remembered } from '../chain/remembered.ts'

/** Where and when an event happened. */
export interface TrailPlace {
  /** The block's time, in seconds since 1970. */
  time: number
  blockNumber: bigint
  transactionHash: Hex
}

export interface TrailSearch {
  /** Must match all of the record's events, and no others. */
  filter: Pick<LogFilter, 'address' | 'topics'>
  /** As the record stores it. 0 if there is no such record. */
  changedAt: number
  /** The record's `changedAt` before this event; 0 for its first. */
  previousAt(log: Log): number
  signal?: AbortSignal
}

/**
 * The record's events, newest first.
 * @throws If the node no longer has some of them.
 */
export async function* walkTrail(node: NodeClient, search: TrailSearch): AsyncGenerator<Log & TrailPlace> {
  const timeOf = remembered(async (number: bigint) => Number((await node.getBlock(number)).timestamp))

  /** The first block up to `high` whose time is at least `time`; the one after `high` if there is none. */
  async function firstBlockFrom(time: number, high: bigint): Promise<bigint> {
    let [low, end] = [0n, high + 1n]
    // Backwards in growing steps first, since a record's events tend to be recent and close together.
    for (let step = 1n; end - step > low; step *= 8n) {
      const probe = end - step
      if ((await timeOf(probe)) < time) low = probe + 1n
      else end = probe
    }
    while (low < end) {
      const middle = (low + end) / 2n
      if ((await timeOf(middle)) < time) low = middle + 1n
      else end = middle
    }
    return low
  }

  let high = await node.blockNumber()
  for (let time = search.changedAt; time > 0; ) {
    search.signal?.throwIfAborted()
    const toBlock = (await firstBlockFrom(time + 1, high)) - 1n
    const fromBlock = await firstBlockFrom(time, toBlock)
    let earlier = time
    for await (const { logs } of findLogs(node, { ...search.filter, fromBlock, toBlock }, { newestFirst: true })) {
      for (const log of logs) {
        yield { ...log, time }
        earlier = search.previousAt(log)
      }
    }
    if (earlier >= time) throw new Error("The node does not have all of this record's events. Try another node.")
    time = earlier
    high = fromBlock - 1n
  }
}
