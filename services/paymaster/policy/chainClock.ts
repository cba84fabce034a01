import * as v from 'valibot'
import { type NodeClient, RpcError } from '../../../sdk/chain/index.ts'
import * as wire from '../../../sdk/chain/wire.ts'
import { cached } from './cached.ts'

/**
 * Seconds, by whichever is later of this machine's clock and the chain's. A bundler checks a quote against the first
 * and the EntryPoint against the second, and a development chain may be idle for days or moved ahead.
 */
export interface ChainClock {
  now(): number
  /** Looks at the chain again. */
  sync(): Promise<void>
  /** The same, but only on a chain whose clock jumps, and at most ten times a second. */
  catchUp(): Promise<void>
}

const timed = v.nullable(v.object({ timestamp: wire.quantity }))

export function createChainClock(node: NodeClient, { jumps }: { jumps: boolean }): ChainClock {
  const wallSeconds = (): number => Math.floor(Date.now() / 1000)
  let lead = 0

  async function measureLead(): Promise<void> {
    // Only the pending block shows a clock that was moved with no block since. Not every node has one.
    const pending = await node.rpc('eth_getBlockByNumber', ['pending', false], timed).catch((error) => {
      if (!(error instanceof RpcError)) throw error
    })
    const { timestamp } = pending ?? (await node.getBlock())
    lead = Math.max(0, Number(timestamp) - wallSeconds())
  }

  const recently = cached(100, measureLead)
  const sync = (): Promise<void> => recently(undefined)
  return { now: () => wallSeconds() + lead, sync, catchUp: async () => (jumps ? sync() : undefined) }
}
