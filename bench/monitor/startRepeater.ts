import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { json } from 'node:stream/consumers'
import * as v from 'valibot'
import { createRpc } from '../../sdk/chain/rpc.ts'

export type Repeater = { url: string; stop(): void }

const hashOf = (number: number, index = 0): string =>
  `0x${index.toString(16).padStart(8, '0')}${Math.max(number, 0).toString(16).padStart(56, '0')}`

/** A node whose `head` blocks are copies of a real node's first, each with hashes of its own. Mining them takes minutes. */
export async function startRepeater(nodeUrl: string, head: number): Promise<Repeater> {
  const rpc = createRpc({ url: nodeUrl, role: 'node' })
  const objects = v.array(v.looseObject({}))
  const block = await rpc('eth_getBlockByNumber', ['0x1', true], v.looseObject({ transactions: objects }))
  const receipts = await rpc('eth_getBlockReceipts', ['0x1'], objects)

  function answer(method: string, [tag]: unknown[]): unknown {
    const at = tag === 'latest' || tag === undefined ? head : Number(tag)
    const [number, hash] = [`0x${at.toString(16)}`, hashOf(at)]
    if (method === 'eth_chainId') return '0x7a69'
    if (method === 'eth_blockNumber') return number
    if (method === 'eth_getBlockReceipts') {
      return receipts.map((each, index) => ({ ...each, blockHash: hash, transactionHash: hashOf(at, index + 1) }))
    }
    const transactions = block.transactions.map((each, index) => ({ ...each, hash: hashOf(at, index + 1) }))
    return { ...block, number, hash, parentHash: hashOf(at - 1), timestamp: Number(block.timestamp) + at, transactions }
  }

  const server = createServer(async (request, response) => {
    const { id, method, params } = (await json(request)) as { id: number; method: string; params: unknown[] }
    response.end(JSON.stringify({ jsonrpc: '2.0', id, result: answer(method, params) }))
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    stop: () => server.close().closeAllConnections(),
  }
}
