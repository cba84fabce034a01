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

/** An event, and the record's `changedAt` before it: 0 for its first. */
export type Linked<Event> = [event: Event, previousAt: number]

interface TrailSearch<Event> {
  /** Must match all of the record's events, and no others. */
  filter: Pick<LogFilter, 'address' | 'topics'>
  /** As the record stores it. 0 if there is no such record. */
  changedAt: number
  decode(log: Log): Linked<Event>
}

/**
 * The record's events, newest first.
 * @throws If the node no longer has some of them.
 */
export async function* walkTrail<Event>(
  node: NodeClient,
  search: TrailSearch<Event>,
): AsyncGenerator<Event & TrailPlace> {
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
    const toBlock = (await firstBlockFrom(time + 1, high)) - 1n
    const fromBlock = await firstBlockFrom(time, toBlock)
    let earlier = time
    for await (const { logs } of findLogs(node, { ...search.filter, fromBlock, toBlock }, { newestFirst: true })) {
      for (const log of logs) {
        const [event, previousAt] = search.decode(log)
        yield { ...event, time, blockNumber: log.blockNumber, transactionHash: log.transactionHash }
        earlier = previousAt
      }
    }
    if (earlier >= time) throw new Error("The node does not have all of this record's events. Try another node.")
    time = earlier
    high = fromBlock - 1n
  }
}

/** All of the events, earliest first, of a record that can have only a few. */
export async function readTrail<Event>(node: NodeClient, search: TrailSearch<Event>): Promise<(Event & TrailPlace)[]> {
  const events: (Event & TrailPlace)[] = []
  for await (const event of walkTrail(node, search)) events.unshift(event)
  return events
}
