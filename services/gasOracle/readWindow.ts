import { ZeroHash } from 'ethers'
import { pricesPaid, priceWindow } from '../../sdk/chain/blockPrices.ts'
import {
  getPricedBlock,
  type Hex,
  type NodeClient,
  type PricedBlock,
  percentileOf,
  priceOfBlock,
} from '../../sdk/chain/index.ts'
import type { Mark } from '../follow/trail.ts'

/** What is kept of a block: its transactions would take megabytes. */
export type Sample = Omit<PricedBlock, 'transactions' | 'miner'> & { price: bigint; medianPrice?: bigint }

const fetchedAtOnce = 10
/** More than the window, so that a chain that shortens or switches back finds its blocks here. */
const remembered = 3 * priceWindow

/**
 * Gives a function for the latest blocks up to a tip, the oldest first. It goes by parents' hashes, so they are of
 * one chain whatever the node does meanwhile. What it fetched is kept even if it throws.
 */
export function createWindowReader(node: NodeClient, signal: AbortSignal): (tip: Mark) => Promise<Sample[]> {
  /** In the order of their last use. */
  const samples = new Map<Hex, Sample>()

  async function fetchDownFrom(number: bigint, most: number): Promise<void> {
    signal.throwIfAborted()
    const known = new Set([...samples.values()].map((sample) => sample.number))
    // Whether a known height was reorganised shows only once its child is here.
    const numbers = Array.from({ length: most }, (_, depth) => number - BigInt(depth)).filter(
      (height) => height === number || !known.has(height),
    )
    const fetches = numbers.map(async (height) => {
      const block = await getPricedBlock(node, height)
      samples.set(block.hash, sampleOf(block))
    })
    await Promise.allSettled(fetches)
    // The others were a guess, and are asked for again if they are needed.
    await fetches[0]
  }

  return async (tip) => {
    for (const hash of [...samples.keys()].slice(0, -remembered)) samples.delete(hash)
    const length = Math.min(priceWindow, Number(tip.number) + 1)
    const window: Sample[] = []
    // A development chain may begin above block 0.
    for (let { number, hash } = tip; window.length < length && hash !== ZeroHash; number--) {
      if (!samples.has(hash)) await fetchDownFrom(number, Math.min(fetchedAtOnce, length - window.length))
      const sample = samples.get(hash)
      if (!sample) throw new Error('The chain changed while it was being read.')
      samples.delete(hash)
      samples.set(hash, sample)
      window.unshift(sample)
      hash = sample.parentHash
    }
    return window
  }
}

function sampleOf(block: PricedBlock): Sample {
  const { transactions, miner, ...header } = block
  const paid = pricesPaid(block)
  return { ...header, price: priceOfBlock(block), medianPrice: paid.length > 0 ? percentileOf(paid, 50) : undefined }
}
