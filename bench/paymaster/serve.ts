// One contender, in a process of its own. It answers each message with its memory, and ends when its owner does.
import { Wallet } from 'ethers'
import type { Address } from '../../sdk/chain/index.ts'
import '../../test/withResolvers.ts'

export type Contender = { nodeUrl: string; port: number; ours?: { folder: string; paymaster: Address; key: string } }

async function start({ nodeUrl, port, ours }: Contender): Promise<{ stop(): Promise<void> }> {
  if (!ours) {
    const { paymaster } = await import('@pimlico/mock-paymaster')
    // Signing a quote needs no bundler.
    const mock = paymaster({ anvilRpc: nodeUrl, altoRpc: nodeUrl, port, host: '127.0.0.1' })
    await mock.start()
    return mock
  }
  const { startPaymaster } = await import('../../services/paymaster/startPaymaster.ts')
  const { folder, paymaster, key } = ours
  // Counted, but out of reach.
  const rateLimits = { key: 1_000_000_000 }
  const signerKey = new Wallet(key)
  return startPaymaster({ nodeUrl, port, paymaster, signerKey, database: { folder }, rateLimits, warn: console.error })
}

const server = await start(JSON.parse(process.argv[2] as string))
process.on('message', () => {
  globalThis.gc?.()
  process.send?.(process.memoryUsage().rss)
})
process.on('disconnect', () => server.stop().finally(() => process.exit()))
process.send?.('ready')
