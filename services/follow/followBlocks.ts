import type { NodeClient } from '../../sdk/chain/index.ts'
import { keepTrying, type Patience, pause } from './keepTrying.ts'
import { type Advance, isOnChain, nextAdvance } from './nextAdvance.ts'
import type { Mark } from './trail.ts'

/** What a service does with blocks. The follower keeps no state, and fetches no logs or transactions itself. */
export interface BlockReader<Reading> {
  /** The trail last committed. Add the blocks that matter, and a reorg is reported exactly for those. */
  trail(): readonly Mark[]
  /** Changes nothing: the reading is dropped if the chain reorganises meanwhile. */
  read(advance: Advance): Promise<Reading>
  /** Keeps the reading and `advance.trail` in one step. If it throws, the blocks are read again. */
  commit(reading: Reading, advance: Advance): Promise<void>
}

export type FollowOptions = Patience & {
  node: NodeClient
  chainId: bigint
  /** The most blocks in one advance, and so the most work that a failure can waste. */
  maxBlocks: bigint
  /** Takes a node that is behind the trail at its word, as a reorg. For a reader that loses nothing by going back. */
  rewinds?: boolean
  /** After each look at the node, also one that found nothing new. */
  onRound?(succeeded: boolean): void
}

/** Hands every block to `reader`, in order and through outages and reorgs, until aborted. */
export async function followBlocks<Reading>(reader: BlockReader<Reading>, options: FollowOptions): Promise<void> {
  const { node, chainId, maxBlocks, rewinds, onRound, intervalMs, signal } = options
  // The first round is made even with no new block, so that a reader can look at the state it starts from.
  let resting = false

  async function round(): Promise<void> {
    const advance = await nextAdvance(node, reader.trail(), maxBlocks, rewinds)
    if (resting && !advance.reorg && advance.fromBlock > advance.tip.number) return
    resting = false
    // Another chain behind the same URL looks like a reorg of everything.
    if (advance.reorg && (await node.chainId()) !== chainId) throw new Error(`The node has left chain ${chainId}.`)
    const reading = await reader.read(advance)
    if (!(await isOnChain(node, advance.tip))) throw new Error('The chain changed while it was being read.')
    await reader.commit(reading, advance)
    resting = advance.caughtUp
  }

  async function reportedRound(): Promise<void> {
    await round().catch((error) => {
      onRound?.(false)
      throw error
    })
    onRound?.(true)
  }

  while (!signal.aborted) {
    await keepTrying(reportedRound, { ...options, recovered: 'Following the chain again.' })
    if (resting) await pause(intervalMs, signal)
  }
}
