// Another chain with the same id looks like a deep reorg. The genesis hash cannot tell them apart: a devnet that was
// begun anew has the same one, and so has a fork. So what counts is how far back the two part.
import type { NodeClient } from '../../sdk/chain/index.ts'
import { isOnChain } from '../follow/nextAdvance.ts'
import { type Mark, markOf } from '../follow/trail.ts'
import type { Cursor } from './cursor.ts'

/** In blocks. */
const DEEPEST_REORG = 500n
const DEEPEST_REORG_TO_GENESIS = 10n
const ANCHOR_DEPTH = 64n

/** A block some way before `parent`, to know the chain by when a reorg has undone all that was written. */
export function findAnchor(node: NodeClient, parent: bigint): Promise<Mark | undefined> {
  const number = parent > 2n * ANCHOR_DEPTH ? parent - ANCHOR_DEPTH : parent / 2n
  // A node may have pruned it. Without one, more is refused, never less.
  return node.getBlock(number).then(markOf, () => undefined)
}

/** @throws If following the node would delete more than a reorg undoes. */
export async function checkSameChain(node: NodeClient, { trail, anchor }: Cursor, database: string): Promise<void> {
  const [newest, oldest] = [trail[0], trail.at(-1)]
  if (!newest || !oldest) return
  const head = await node.blockNumber()
  const marks = anchor && anchor.number < oldest.number ? [...trail, anchor] : trail
  const comparable = marks.filter(({ number }) => number <= head)
  if (comparable.length === 0) return
  for (const mark of comparable) {
    if (!(await isOnChain(node, mark))) continue
    const deepest = mark.number === 0n ? DEEPEST_REORG_TO_GENESIS : DEEPEST_REORG
    // A node that is only behind has undone nothing.
    if (mark === comparable[0] || newest.number - mark.number <= deepest) return
    break
  }
  throw new Error(
    `The node's chain has the id of the one in ${database}, but other blocks. Nothing was deleted. ` +
      "Check the node's URL, use another database, or pass --replace-chain to delete the old chain's points.",
  )
}
