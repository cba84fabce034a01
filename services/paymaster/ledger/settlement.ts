import { setImmediate } from 'node:timers/promises'
import type { Address, Block, Hex, NodeClient } from '../../../sdk/chain/index.ts'
import type { BlockReader } from '../../follow/followBlocks.ts'
import type { Advance } from '../../follow/nextAdvance.ts'
import { type Mark, markOf } from '../../follow/trail.ts'
import type { Database, Queries } from '../database/index.ts'
import { releaseHolds, restoreHolds } from './holds.ts'
import { recordLandings, undoLandings } from './operations.ts'
import { type Landing, readLandings } from './readLandings.ts'
import { exclusively, type HoldRow, type OperationRow, toJson } from './rows.ts'

/** Read again each round: behind a load balancer, a node that lags gives no logs for blocks that it lacks. */
const OVERLAP_BLOCKS = 32n
/** How long past their expiry quotes and released holds are kept, for a reorg. */
const KEPT_SECONDS = 7n * 86_400n
/** The most rows in one step, so that a backlog never keeps quotes waiting for the lock. */
const STEP = 500

export type SettlementOptions = {
  node: NodeClient
  paymaster: Address
  /** How far the chain's time must be past a quote's before it is released. A shallower reorg cannot revive it. */
  releaseMarginSeconds: number
  onRecorded(operation: OperationRow): void
}

type Position = { revision: bigint; trail: Mark[] }

/** Undefined if another replica has moved on meanwhile. */
export type Reading = Landing[] | undefined

/**
 * Every replica follows the chain, and the first to commit an advance wins: the others find a newer revision,
 * drop their reading and go on from there. So nobody holds the job, and nobody's death stops it.
 */
export async function openSettlement(database: Database, options: SettlementOptions): Promise<BlockReader<Reading>> {
  // The start is fixed before the first quote is signed, so no operation can land before it.
  const head = await options.node.getBlock()
  await database.query("update ledger set trail = $1 where trail = '[]'", [toJson([markOf(head)])])
  let position = await readPosition(database)

  async function isCurrent(queries: Queries): Promise<boolean> {
    const { revision } = position
    position = await readPosition(queries)
    return position.revision === revision
  }

  async function findKnown(hashes: Hex[], before: bigint): Promise<Set<Hex>> {
    const rows = await database.query<{ hash: Hex }>(
      'select hash from operations where hash = any($1) and block_number < $2',
      [hashes, before],
    )
    return new Set(rows.map(({ hash }) => hash))
  }

  async function apply(transaction: Queries, landings: Landing[], advance: Advance): Promise<OperationRow[]> {
    if (advance.reorg) {
      await undoLandings(transaction, advance.fromBlock)
      await restoreHolds(transaction, advance.fromBlock)
    }
    await transaction.query('update ledger set revision = revision + 1, trail = $1', [toJson(advance.trail)])
    return recordLandings(transaction, landings)
  }

  /** Whether there may be more. It stops if the revision has changed, as the tip may have been undone. */
  function sweep(tip: Block): Promise<boolean> {
    return exclusively(database, async (transaction) => {
      if (!(await isCurrent(transaction))) return false
      const expired = await transaction.query<HoldRow>(
        `select * from holds where valid_until < $1 order by valid_until limit ${STEP}`,
        [tip.timestamp - BigInt(options.releaseMarginSeconds)],
      )
      await releaseHolds(transaction, expired, tip.number)
      const pruned = await prune(transaction, tip.timestamp - KEPT_SECONDS)
      return expired.length === STEP || pruned >= STEP
    })
  }

  return {
    trail: () => position.trail,
    async read({ fromBlock, tip }) {
      if (!(await isCurrent(database))) return undefined
      const start = fromBlock > OVERLAP_BLOCKS ? fromBlock - OVERLAP_BLOCKS : 0n
      return readLandings(options, { fromBlock: start, tip }, (hashes) => findKnown(hashes, fromBlock))
    },
    async commit(landings, advance) {
      const recorded =
        landings &&
        (await exclusively(database, async (transaction) =>
          (await isCurrent(transaction)) ? apply(transaction, landings, advance) : undefined,
        ))
      if (!recorded) return
      position = { revision: position.revision + 1n, trail: advance.trail }
      for (const operation of recorded) options.onRecorded(operation)
      // Requests are served between the steps, which PGlite would otherwise run back to back.
      while (await sweep(advance.tip)) await setImmediate()
    },
  }
}

async function readPosition(queries: Queries): Promise<Position> {
  type Stored = { revision: bigint; trail: { number: string; hash: Hex }[] }
  const [{ revision, trail }] = (await queries.query('select * from ledger')) as [Stored]
  return { revision, trail: trail.map(({ number, hash }) => ({ number: BigInt(number), hash })) }
}

/** Gives the number of rows deleted. */
async function prune(transaction: Queries, before: bigint): Promise<number> {
  let deleted = 0
  for (const table of ['quotes', 'released_holds']) {
    const oldest = `select ctid from ${table} where valid_until < $1 order by valid_until limit ${STEP}`
    const rows = await transaction.query(`delete from ${table} where ctid = any(array(${oldest})) returning 1`, [
      before,
    ])
    deleted += rows.length
  }
  return deleted
}
