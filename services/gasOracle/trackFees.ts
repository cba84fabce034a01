import * as v from 'valibot'
import type { NodeClient } from '../../sdk/chain/index.ts'
import * as wire from '../../sdk/chain/wire.ts'
import type { Sample } from './readWindow.ts'

const receipts = v.array(v.object({ gasUsed: wire.quantity, effectiveGasPrice: v.nullish(wire.quantity, '0x0') }))
const pauseAfterFaultMs = 30_000

/**
 * Gives a function for the wei that each block's transactions paid for gas, as far as is known. It fetches the rest in
 * the background, once for each block, so receipts cost the node nothing while nobody looks at the charts.
 */
export function trackFees(
  node: NodeClient,
  signal: AbortSignal,
): (samples: readonly Sample[]) => (bigint | undefined)[] {
  const fees = new WeakMap<Sample, bigint>()
  /** Without it, each visitor's request would be passed on to the node. */
  const lackingUntil = new WeakMap<Sample, number>()
  let busyUntil = 0

  async function fill(samples: readonly Sample[]): Promise<void> {
    for (const sample of samples.toReversed()) {
      if (fees.has(sample) || sample.gasUsed === 0n || signal.aborted) continue
      if (performance.now() < (lackingUntil.get(sample) ?? 0)) continue
      const paid = await node.rpc('eth_getBlockReceipts', [sample.hash], v.nullable(receipts))
      // The block was just undone, or the node has pruned or not yet indexed its receipts.
      if (!paid) {
        lackingUntil.set(sample, performance.now() + pauseAfterFaultMs)
        continue
      }
      const total = paid.reduce((sum, each) => sum + each.gasUsed * each.effectiveGasPrice, 0n)
      fees.set(sample, total)
    }
  }

  return (samples) => {
    if (performance.now() >= busyUntil) {
      busyUntil = Number.POSITIVE_INFINITY
      // Not every node has the method. The page says what is missing.
      void fill(samples)
        .then(
          () => 0,
          () => performance.now() + pauseAfterFaultMs,
        )
        .then((time) => {
          busyUntil = time
        })
    }
    return samples.map((sample) => (sample.gasUsed === 0n ? 0n : fees.get(sample)))
  }
}
