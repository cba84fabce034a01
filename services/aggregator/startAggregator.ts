import type { ServerResponse } from 'node:http'
import { type Address, createNodeClient } from '../../sdk/chain/index.ts'
import type { LocalKey } from '../../sdk/keys/index.ts'
import { keepTrying, pause } from '../follow/keepTrying.ts'
import { clientOf } from '../rpc/clientOf.ts'
import { codes, Fault } from '../rpc/faults.ts'
import { listen } from '../rpc/listen.ts'
import { rateCounter } from '../rpc/rateCounter.ts'
import { serveJsonRpc } from '../rpc/serveJsonRpc.ts'
import { type Context, defaultRules, type Rules, type Version } from './context.ts'
import { createMethods } from './createMethods.ts'
import { createSender } from './createSender.ts'
import { inspectChain } from './inspectChain.ts'
import { openPool } from './openPool.ts'

export interface AggregatorOptions extends Partial<Rules> {
  nodeUrl: string
  key: LocalKey
  /** Where the pool is kept. */
  folder: string
  /** 0 for a free one. */
  port: number
  /** Loopback by default. */
  host?: string
  proxies?: number
  /** Requests a minute for each client address. 0 is no limit. */
  clientLimit?: number
  /** How often the node is asked for news. */
  intervalMs?: number
  warn(sentence: string): void
}

export interface RunningAggregator {
  url: string
  address: Address
  chainId: number
  versions: Version[]
  stop(): Promise<void>
}

export const defaultClientLimit = 1200
const service = { name: 'aggregator', upstream: 'node' }

/** @throws If the node, the chain, the key, the folder or the port will not do, saying which. */
export async function startAggregator(options: AggregatorOptions): Promise<RunningAggregator> {
  const {
    nodeUrl,
    key,
    folder,
    port,
    host,
    warn,
    proxies = 0,
    clientLimit = defaultClientLimit,
    intervalMs = 1000,
    ...given
  } = options
  const rules = { ...defaultRules, ...given }
  const node = createNodeClient(nodeUrl)
  const chain = await inspectChain(node, key.id, rules.paymasters)
  const pool = await openPool(folder, chain.chainId, key.id)
  const context: Context = { ...chain, node, key, pool, rules, warn }
  const methods = createMethods(context)
  const limit = rateCounter('client address', clientLimit)
  let isFailing = false

  async function answer(client: string, name: string, params: unknown[]): Promise<unknown> {
    const method = methods.get(name)
    await limit.take(client, Math.min(method?.weight ?? 1, clientLimit))
    if (!method) throw new Fault(codes.noSuchMethod, `method must be one of ${[...methods.keys()].join(', ')}.`)
    try {
      return await method.answer(params)
    } catch (error) {
      if (!(error instanceof Fault)) warn(`${name} failed: ${(error as Error).message}`)
      throw error
    }
  }

  function serveHealth(response: ServerResponse): void {
    const health = {
      status: isFailing ? 'failing' : 'ok',
      chainId: chain.chainId,
      address: key.id,
      waiting: pool.waiting().length,
    }
    const headers = { 'content-type': 'application/json', 'cache-control': 'no-store' }
    response.writeHead(isFailing ? 503 : 200, headers).end(JSON.stringify(health))
  }

  const listener = await listen(port, host, (request, response) => {
    if (request.url?.split('?')[0] === '/health') return serveHealth(response)
    const client = clientOf(request, proxies)
    void serveJsonRpc(request, response, service, (name, params) => answer(client, name, params))
  }).catch(async (error) => {
    await pool.stop()
    throw error
  })

  const stopping = new AbortController()
  async function keepSending({ signal }: AbortController): Promise<void> {
    const step = createSender(context)
    const patience = { intervalMs, signal, warn, recovered: 'Bundling goes on.' }
    const watchedStep = (): Promise<boolean> =>
      step().catch((error) => {
        isFailing = true
        throw error
      })
    while (!signal.aborted) {
      const hasMore = await keepTrying(watchedStep, patience)
      isFailing = false
      if (!hasMore) await pause(intervalMs, signal)
    }
  }
  const sending = keepSending(stopping)

  return {
    url: listener.url,
    address: key.id,
    chainId: chain.chainId,
    versions: chain.versions,
    async stop() {
      stopping.abort()
      await Promise.all([listener.stop(), sending])
      await pool.stop()
    },
  }
}
