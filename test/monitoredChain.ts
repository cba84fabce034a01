import { toBeHex } from 'ethers'
import { expect, onTestFinished, vi } from 'vitest'
import { startTestNode, type TestNode } from './devnetNode.ts'
import type { TestInflux } from './influx.ts'

const GWEI = 10n ** 9n
export const now = (): number => Math.floor(Date.now() / 1000)
export const eventually = <T>(check: () => T): Promise<Awaited<T>> => vi.waitFor(check, { timeout: 40_000 }) as never

type Chain = TestNode & {
  send(method: string, ...params: unknown[]): Promise<never>
  /** Mines a block, some seconds after the last, with a transfer at each price in nanoeth. */
  mine(seconds: number, ...prices: number[]): Promise<void>
}

/** A bare chain that began `age` seconds ago. */
export async function startChain({
  age = 600,
  ...options
}: {
  age?: number
  chainId?: number
  hardfork?: string
} = {}): Promise<Chain> {
  const node = await startTestNode({ ...options, args: ['--timestamp', `${now() - age}`, '--no-mining'] })
  onTestFinished(() => node.stop())
  const send: Chain['send'] = (method, ...params) => node.signer.provider.send(method, params) as never
  const from = node.signer.address
  async function mine(seconds: number, ...prices: number[]): Promise<void> {
    for (const price of prices) {
      await send('eth_sendTransaction', { from, to: from, gas: '0x5208', gasPrice: toBeHex(BigInt(price) * GWEI) })
    }
    await send('anvil_setBlockTimestampInterval', seconds)
    await send('evm_mine')
  }
  return { ...node, send, mine }
}

export const column = async (influx: TestInflux, database: string, query: string, name: string): Promise<unknown[]> =>
  (await influx.query(database, query)).map((row) => row[name])

/** The database holds the chain's blocks from `first` on and their transactions: each once, in order, and no other. */
export async function expectMirror(influx: TestInflux, chain: Chain, database: string, first: number): Promise<void> {
  const length = Number(await chain.send('eth_blockNumber')) + 1 - first
  const blocks: { hash: string; transactions: string[] }[] = await Promise.all(
    Array.from({ length }, (_, index) =>
      chain.send('eth_getBlockByNumber', `0x${(first + index).toString(16)}`, false),
    ),
  )
  const where = `WHERE chain_id = '${Number(await chain.send('eth_chainId'))}'`
  const hashes = (measurement: string): Promise<unknown[]> =>
    column(influx, database, `SELECT hash FROM "${measurement}" ${where}`, 'hash')
  expect(await hashes('block')).toEqual(blocks.map(({ hash }) => hash))
  expect(await hashes('transaction')).toEqual(blocks.flatMap(({ transactions }) => transactions))
}
