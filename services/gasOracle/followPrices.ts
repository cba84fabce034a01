import * as v from 'valibot'
import type { NodeClient } from '../../sdk/chain/index.ts'
import * as wire from '../../sdk/chain/wire.ts'
import { followBlocks } from '../follow/followBlocks.ts'
import type { Patience } from '../follow/keepTrying.ts'
import { createWindowReader, type Sample } from './readWindow.ts'

/** The latest blocks, the oldest first. There are none before the first reading. */
export type Prices = { samples: readonly Sample[]; stale: boolean }

type Options = Patience & { node: NodeClient; chainId: bigint; graceMs: number }

const syncStatus = v.object({ highestBlock: wire.quantity })
/** Some nodes report that they are syncing at every new block. */
const usualLag = 10n

/** Follows the chain until aborted. Resolves, once the first reading has succeeded or failed, with what is known. */
export function followPrices({ graceMs, ...options }: Options): Promise<() => Prices> {
  const { node, signal, intervalMs } = options
  const readWindow = createWindowReader(node, signal)
  let samples: Sample[] = []
  let isBehind = false
  // A deadline, not a flag: a node that hangs causes no failure for a long while.
  let freshUntil = 0

  return new Promise((resolve) => {
    const current = (): Prices => ({ samples, stale: isBehind || performance.now() >= freshUntil })
    void followBlocks(
      {
        trail: () => samples.slice(-1),
        read: ({ tip }) => Promise.all([readWindow(tip), isFarBehind(node, tip.number)]),
        async commit([window, behind]) {
          samples = window
          isBehind = behind
        },
      },
      {
        ...options,
        // Always straight to the latest block: what lies before its window no longer matters.
        maxBlocks: 2n ** 64n,
        rewinds: true,
        longestPauseMs: intervalMs,
        onRound(succeeded) {
          freshUntil = succeeded ? performance.now() + intervalMs + graceMs : 0
          resolve(current)
        },
      },
    )
  })
}

/** By the node's own word. One in sync answers `false`, and many public ones refuse the question. */
async function isFarBehind(node: NodeClient, tip: bigint): Promise<boolean> {
  const status = await node.rpc('eth_syncing', [], syncStatus, { retry: false }).catch(() => undefined)
  return status !== undefined && status.highestBlock > tip + usualLag
}
