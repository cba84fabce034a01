import { join } from 'node:path'
import type { Address, Hex } from '../../sdk/chain/index.ts'
import { keyFromPrivateKey } from '../../sdk/keys/index.ts'
import { type RunningAggregator, startAggregator } from '../aggregator/startAggregator.ts'
import { devnetKey } from './devnetKeys.ts'

type Options = { nodeUrl: string; port: number; home: string; paymaster: Address; warn(message: string): void }

export function startDevnetAggregator({ home, paymaster, ...options }: Options): Promise<RunningAggregator> {
  return startAggregator({
    ...options,
    key: keyFromPrivateKey(devnetKey('aggregator').privateKey as Hex),
    folder: join(home, 'devnet-aggregator'),
    paymasters: [paymaster],
    register: true,
    maxAgeMs: 2000,
    // Every client has the same address here.
    clientLimit: 0,
    intervalMs: 500,
  })
}
