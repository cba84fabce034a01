// InfluxDB keeps one point for each series and time, and a block's timestamp is in whole seconds. So each block gets
// a slot of its own within its second, and each of its transactions and operations one nanosecond of that slot.
import type { Block, NodeClient } from '../../sdk/chain/index.ts'
import type { Mark } from '../follow/trail.ts'

/** A block, with the start of its slot in nanoseconds. */
export type Place = Mark & { timestamp: bigint; time: bigint }

/** In nanoseconds: room for 100,000 transactions in a block, and 10,000 blocks in a second. */
export const SLOT = 100_000n
const SECOND = 1_000_000_000n

/** Always later than its parent, even where a development node's clock stands still or goes back. */
export function placeAfter(parent: Place | undefined, { number, hash, timestamp }: Block): Place {
  const [own, next] = [timestamp * SECOND, parent ? parent.time + SLOT : 0n]
  return { number, hash, timestamp, time: own > next ? own : next }
}

/** The place that a block would have got by following the chain, so that every run gives it the same. */
export async function findPlace(node: NodeClient, number: bigint): Promise<Place> {
  const { hash, timestamp } = await node.getBlock(number)
  const sharesSecond = async (other: bigint): Promise<boolean> =>
    other >= 0n && (await node.getBlock(other)).timestamp === timestamp
  // Strides double and then halve, since a second may hold one block or thousands.
  let [first, stride] = [number, 1n]
  for (; await sharesSecond(first - stride); stride *= 2n) first -= stride
  for (stride /= 2n; stride > 0n; stride /= 2n) if (await sharesSecond(first - stride)) first -= stride
  return { number, hash, timestamp, time: timestamp * SECOND + (number - first) * SLOT }
}

/** Moves consecutive places back as far as it takes for the last to start at `time` at the latest. */
export function endingBy(time: bigint, places: Place[]): Place[] {
  return places.map((place, index) => {
    const latest = time - BigInt(places.length - 1 - index) * SLOT
    return place.time > latest ? { ...place, time: latest } : place
  })
}
