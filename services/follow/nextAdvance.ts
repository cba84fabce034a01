import type { Block, NodeClient } from '../../sdk/chain/index.ts'
import { type Mark, sortMarks, thinTrail } from './trail.ts'

/** The blocks to read next: from `fromBlock` to `tip`. There are none if `fromBlock` is past it. */
export type Advance = {
  fromBlock: bigint
  tip: Block
  /** Whether to undo all that was read from `fromBlock` on. That may go further back than the reorg did. */
  reorg: boolean
  /** Whether `tip` was the node's latest block. */
  caughtUp: boolean
  /** To save together with what was read. */
  trail: Mark[]
}

/** How far before the oldest mark to start again, when a reorg has undone even that. */
const BEYOND_TRAIL = 10_000n

/**
 * Compares the blocks that were read with the node's chain. An empty trail starts at the latest block.
 * @throws If the node is behind the trail, unless `rewinds`. A node that lags or syncs has undone nothing.
 */
export async function nextAdvance(
  node: NodeClient,
  trail: readonly Mark[],
  maxBlocks: bigint,
  rewinds = false,
): Promise<Advance> {
  const head = await node.getBlock()
  const marks = sortMarks(trail)
  const comparable = marks.filter(({ number }) => number <= head.number)
  const shared = await newestShared(node, head, comparable)
  const reorg = shared !== (rewinds ? marks : comparable)[0]
  if (!reorg && shared !== marks[0]) {
    throw new Error(`The node is behind block ${marks[0]?.number}, which was already read.`)
  }

  const oldest = marks.at(-1)
  let fromBlock = head.number + 1n
  if (shared) fromBlock = shared.number + 1n
  else if (oldest) fromBlock = oldest.number > BEYOND_TRAIL ? oldest.number - BEYOND_TRAIL : 1n

  const caughtUp = head.number - fromBlock < maxBlocks
  const tip = caughtUp ? head : await node.getBlock(fromBlock + maxBlocks - 1n)
  const standing = shared ? marks.filter(({ number }) => number <= shared.number) : []
  return { fromBlock, tip, reorg, caughtUp, trail: thinTrail([...standing, tip]) }
}

export async function isOnChain(node: NodeClient, { number, hash }: Mark): Promise<boolean> {
  return (await node.getBlock(number)).hash === hash
}

async function newestShared(node: NodeClient, head: Block, marks: readonly Mark[]): Promise<Mark | undefined> {
  for (const mark of marks) {
    // In the usual round the head alone answers.
    if (mark.hash === head.hash || mark.hash === head.parentHash || (await isOnChain(node, mark))) return mark
  }
  return undefined
}
