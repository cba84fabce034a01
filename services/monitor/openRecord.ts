// InfluxDB has no transactions, so order does their work: the cursor grows after points are written, and shrinks
// before they are removed. Whatever lies past it is removed at the start, and after any failure.
import type { NodeClient } from '../../sdk/chain/index.ts'
import { thinTrail } from '../follow/trail.ts'
import { findAnchor } from './checkSameChain.ts'
import { type Cursor, loadCursor, saveCursor } from './cursor.ts'
import type { Influx } from './influx/Influx.ts'
import { RefusalError } from './influx/server.ts'
import { measurements } from './linesOf.ts'
import { findPlace, type Place, SLOT } from './place.ts'

/** Consecutive blocks, ready to write. Only the genesis block has no parent. */
export type Stretch = { parent?: Place; places: Place[]; lines: string[] }

/** One chain's points. A stretch that no longer fits the cursor is dropped, and so will be read again. */
export interface ChainRecord {
  cursor(): Cursor
  /** Replaces all that follows the stretch's parent. */
  append(stretch: Stretch): Promise<void>
  /** Adds blocks that end just before the first. */
  prepend(stretch: Stretch): Promise<void>
  /** Removes everything, and begins again at the first block. */
  clear(): Promise<void>
}

type Options = { influx: Influx; node: NodeClient; chainId: bigint; fromBlock?: bigint; warn(sentence: string): void }

/** As InfluxDB advises. */
const LINES_AT_ONCE = 5000

export async function openRecord({ influx, node, chainId, fromBlock, warn }: Options): Promise<ChainRecord> {
  const saved = await loadCursor(influx, chainId)
  let cursor = saved ?? (await startAt(await chooseFirst(node, fromBlock)))
  let inDoubt = false
  let toldOfRetention = false
  let turn = Promise.resolve()

  async function startAt(first: bigint): Promise<Cursor> {
    // The genesis block has no parent to follow from, so it is prepended.
    const parent = await findPlace(node, first > 0n ? first - 1n : 0n)
    return { first: parent.number + 1n, trail: [parent], anchor: await findAnchor(node, parent.number) }
  }

  async function save(next: Cursor): Promise<void> {
    await saveCursor(influx, chainId, next)
    cursor = next
  }

  async function cutBackTo(next: Cursor): Promise<void> {
    await save(next)
    const [newest] = next.trail
    for (const measurement of measurements) {
      await influx.remove({ measurement, chainId }, newest ? newest.time + SLOT : 0n)
    }
    if (newest) return
    // A chain that ends before the first block is one that was begun anew.
    const head = await node.blockNumber()
    await save(await startAt(next.first <= head ? next.first : 0n))
  }

  async function write(lines: string[]): Promise<void> {
    for (let start = 0; start < lines.length; start += LINES_AT_ONCE) {
      await influx.write(lines.slice(start, start + LINES_AT_ONCE).join('\n')).catch((error) => {
        // The other points were written, and these never will be.
        if (!(error instanceof RefusalError && /(beyond|outside) retention policy/.test(error.message))) throw error
        if (!toldOfRetention) warn(`Some blocks are older than ${influx.name} keeps, and are left out.`)
        toldOfRetention = true
      })
    }
  }

  function inTurn(change: () => Promise<void>): Promise<void> {
    async function attempt(): Promise<void> {
      // The database knows best: a write that failed may have landed, and a backup may have been restored.
      if (inDoubt) {
        const found = await loadCursor(influx, chainId)
        await cutBackTo(found ?? (await startAt(cursor.first)))
      }
      inDoubt = true
      await change()
      inDoubt = false
    }
    turn = turn.then(attempt, attempt)
    return turn
  }

  await cutBackTo(cursor)
  return {
    cursor: () => cursor,
    append: ({ parent, places, lines }) =>
      inTurn(async () => {
        const index = cursor.trail.findIndex(({ hash }) => hash === parent?.hash)
        if (index < 0) return
        if (index > 0) await cutBackTo({ ...cursor, trail: cursor.trail.slice(index) })
        await write(lines)
        await save({ ...cursor, trail: thin([...cursor.trail, ...places]) })
      }),
    prepend: ({ parent, places, lines }) =>
      inTurn(async () => {
        const [oldest] = places
        if (!oldest || places.at(-1)?.hash !== cursor.trail.at(-1)?.hash) return
        await write(lines)
        await save({ ...cursor, first: oldest.number, trail: thin([parent ?? oldest, ...cursor.trail]) })
      }),
    clear: () => inTurn(() => cutBackTo({ ...cursor, trail: [] })),
  }
}

async function chooseFirst(node: NodeClient, fromBlock?: bigint): Promise<bigint> {
  const head = await node.blockNumber()
  if (fromBlock === undefined) return head
  if (fromBlock > head) throw new Error(`--from-block is ${fromBlock}, but the node's latest block is ${head}.`)
  return fromBlock
}

function thin(places: Place[]): Place[] {
  const byNumber = new Map(places.map((place) => [place.number, place]))
  return thinTrail(places).map(({ number }) => byNumber.get(number) as Place)
}
