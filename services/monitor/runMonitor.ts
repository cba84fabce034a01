import { createNodeClient } from '../../sdk/chain/index.ts'
import { type BlockReader, followBlocks } from '../follow/followBlocks.ts'
import { keepTrying, type Patience, pause } from '../follow/keepTrying.ts'
import { checkSameChain } from './checkSameChain.ts'
import { createBlockFetcher } from './fetchBlocks.ts'
import type { Influx } from './influx/Influx.ts'
import { linesOf } from './linesOf.ts'
import { openRecord, type Stretch } from './openRecord.ts'
import { endingBy, findPlace, type Place, placeAfter } from './place.ts'

export type MonitorOptions = Patience & {
  nodeUrl: string
  influx: Influx
  /** By default the latest block. One that is not before a past run's first block changes nothing. */
  fromBlock?: bigint
  /** Takes another chain with the same id for a reorg, and so deletes the points of the one before. */
  replaceChain?: boolean
  /** From now on nothing is missed, even after a crash. */
  onReady(start: { chainId: bigint; nextBlock: bigint }): void
  /** `complete` if these are all the blocks that were asked for and that the node had. */
  onWritten(blocks: { first: bigint; last: bigint; complete: boolean }): void
}

/** How many blocks are held in memory, and written together. */
const MAX_BLOCKS = 200n

/**
 * Writes the chain's statistics until aborted.
 * @throws At the start only, if the node or the database is away or refuses, or they hold different chains.
 */
export async function runMonitor(options: MonitorOptions): Promise<void> {
  const { nodeUrl, signal, warn } = options
  const node = createNodeClient(nodeUrl)
  const chainId = await node.chainId()
  const record = await openRecord({ ...options, node, chainId })
  const fetchBlocks = createBlockFetcher(nodeUrl, signal)
  const newest = (): bigint => record.cursor().trail[0]?.number ?? 0n
  const { fromBlock: earliest = record.cursor().first } = options
  const lacksEarlier = (): boolean => earliest < record.cursor().first
  let caughtUp = false

  async function checkChain(): Promise<void> {
    if (!options.replaceChain) await checkSameChain(node, record.cursor(), options.influx.name)
  }

  function report(): void {
    options.onWritten({ first: record.cursor().first, last: newest(), complete: caughtUp && !lacksEarlier() })
  }

  /** The blocks after `parent`, up to `last`. If that has a time already, they are fitted in before it. */
  async function readStretch(
    parent: Place | undefined,
    last: Pick<Place, 'number' | 'hash'> & Partial<Place>,
  ): Promise<Stretch> {
    const blocks = await fetchBlocks(parent ? parent.number + 1n : 0n, last.number)
    const changed = new Error('The chain changed while it was being read.')
    let chain = parent ? [parent] : []
    for (const block of blocks) {
      const previous = chain.at(-1)
      if (previous && previous.hash !== block.parentHash) throw changed
      chain.push(placeAfter(previous, block))
    }
    if (chain.at(-1)?.hash !== last.hash) throw changed
    if (last.time !== undefined) chain = endingBy(last.time, chain)
    const offset = parent ? 1 : 0
    const lines = blocks.flatMap((block, index) =>
      linesOf(block, { chainId, place: chain[index + offset] as Place, parent: chain[index + offset - 1] }),
    )
    return { parent: parent && chain[0], places: chain.slice(offset), lines }
  }

  const reader: BlockReader<Stretch | undefined> = {
    trail: () => record.cursor().trail,
    async read({ fromBlock, tip, trail, reorg }) {
      if (reorg) await checkChain()
      const shared = trail.find(({ number }) => number === fromBlock - 1n)
      const parent = record.cursor().trail.find(({ hash }) => hash === shared?.hash)
      // Without one, a reorg has undone every block that was written.
      return parent && readStretch(parent, tip)
    },
    async commit(stretch, advance) {
      await (stretch ? record.append(stretch) : record.clear())
      if (advance.reorg)
        warn(`A reorg undid blocks. Writing again from block ${stretch ? advance.fromBlock : newest() + 1n}.`)
      caughtUp = advance.caughtUp && newest() === advance.tip.number
      report()
    },
  }

  async function prependStretch(): Promise<void> {
    const last = record.cursor().trail.at(-1)
    if (!last) return pause(options.intervalMs, signal)
    const first = last.number - earliest < MAX_BLOCKS ? earliest : last.number - MAX_BLOCKS + 1n
    await record.prepend(await readStretch(first > 0n ? await findPlace(node, first - 1n) : undefined, last))
    report()
  }

  /** Blocks before a past run's are added newest first, so what is written stays in one piece. */
  async function fillEarlier(): Promise<void> {
    while (!signal.aborted) {
      if (lacksEarlier()) await keepTrying(prependStretch, { ...options, recovered: 'Adding earlier blocks again.' })
      else await pause(options.intervalMs, signal)
    }
  }

  await checkChain()
  options.onReady({ chainId, nextBlock: newest() + 1n })
  await Promise.all([followBlocks(reader, { ...options, node, chainId, maxBlocks: MAX_BLOCKS }), fillEarlier()])
}
