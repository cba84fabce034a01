import { createNodeClient } from '../../sdk/chain/index.ts'
import { blameNode, describeNodeFault } from '../node/nodeFaults.ts'
import { listen } from '../rpc/listen.ts'
import { chartAnswer } from './answers.ts'
import { createHandler } from './createHandler.ts'
import { followPrices, type Prices } from './followPrices.ts'
import { trackFees } from './trackFees.ts'

export type GasOracleOptions = {
  nodeUrl: string
  /** 0 for a free one. */
  port: number
  /** Loopback by default. */
  host?: string
  intervalMs: number
  /** How long the node may keep silent before answers are stale. A request to it is given up after twice that. */
  graceMs?: number
  /** The folder that holds `gas-oracle`. The package's own by default. */
  dist?: string
  warn(sentence: string): void
}

export type RunningGasOracle = { url: string; chainId: bigint; stop(): Promise<void> }

/** @throws If the node does not answer as one, or the port cannot be listened on. */
export async function startGasOracle(options: GasOracleOptions): Promise<RunningGasOracle> {
  const { nodeUrl, port, host, intervalMs, graceMs = 5000, dist, warn } = options
  const node = createNodeClient(nodeUrl, { timeoutMs: 2 * graceMs })
  const describe = (error: Error): string => describeNodeFault(error, nodeUrl)
  // A bundler tells its chain too, but has no blocks.
  const [chainId] = await Promise.all([node.chainId(), node.getBlock()]).catch(blameNode(nodeUrl))

  const stopping = new AbortController()
  const { signal } = stopping
  const feesOf = trackFees(node, signal)
  let prices = (): Prices => ({ samples: [], stale: true })
  const charts = () => chartAnswer(chainId, prices(), feesOf(prices().samples))
  const { url, stop } = await listen(port, host, createHandler({ dist, prices: () => prices(), charts }))
  prices = await followPrices({ node, chainId, intervalMs, graceMs, signal, warn, describe })

  return {
    url,
    chainId,
    stop() {
      stopping.abort()
      return stop()
    },
  }
}
