import { errorCodes, ProviderError } from '../protocol/index.ts'
import { randomUuid } from '../protocol/randomUuid.ts'
import { type Advance, type Head, HeadFollower } from './HeadFollower.ts'
import type { Connection, RequestHandler } from './serveWallet.ts'

interface Subscription {
  /** Absent for new heads. */
  filter?: object
  /** The logs that a reorg could still take back. */
  delivered: { blockNumber: string }[]
}

const pollMs = 1000
const maxSubscriptions = 16

/**
 * Adds `eth_subscribe` for `newHeads` and `logs` to a wallet that answers ordinary reads. It polls on the page's
 * side, so the node needs no WebSocket and a subscription outlives an extension's worker.
 */
export function withSubscriptions(
  connect: (connection: Connection) => RequestHandler,
): (connection: Connection) => RequestHandler {
  return (connection) => {
    const subscriptions = new Map<string, Subscription>()
    let follower: HeadFollower | undefined
    let isPolling = false
    let chainChanges = 0

    const handle = connect({
      ...connection,
      emit(name, data) {
        if (name === 'chainChanged') {
          chainChanges++
          follower = undefined
          for (const subscription of subscriptions.values()) subscription.delivered = []
        }
        connection.emit(name, data)
      },
    })
    const read = (method: string, ...params: unknown[]): Promise<unknown> => handle({ method, params })

    async function startFollowing(): Promise<HeadFollower> {
      const before = chainChanges
      const head = (await read('eth_getBlockByNumber', 'latest', false)) as Head
      if (chainChanges !== before) return startFollowing()
      follower ??= new HeadFollower(read, head)
      return follower
    }

    async function poll(): Promise<void> {
      const current = follower ?? (await startFollowing())
      const advance = await current.look()
      if (!advance) return
      const range = { fromBlock: advance.heads[0]?.number, toBlock: advance.heads.at(-1)?.number }
      // All is read before anything is told, so that a fault loses nothing and repeats nothing.
      const news = await Promise.all(
        [...subscriptions].map(async ([id, { filter }]) => ({
          id,
          logs: filter ? ((await read('eth_getLogs', { ...filter, ...range })) as Subscription['delivered']) : [],
        })),
      )
      if (follower !== current) return
      advance.commit()
      for (const { id, logs } of news) tell(id, advance, logs)
    }

    function tell(id: string, { heads, oldest }: Advance, logs: Subscription['delivered']): void {
      const subscription = subscriptions.get(id)
      if (!subscription) return
      const first = Number(heads[0]?.number)
      const { filter, delivered } = subscription
      const removed = delivered.filter((log) => Number(log.blockNumber) >= first)
      const kept = delivered.filter((log) => Number(log.blockNumber) < first && Number(log.blockNumber) >= oldest)
      subscription.delivered = [...kept, ...logs]
      const results = filter
        ? [...removed.map((log) => ({ ...log, removed: true })), ...logs]
        : heads.map(({ transactions: _, ...header }) => header)
      for (const result of results) {
        connection.emit('message', { type: 'eth_subscription', data: { subscription: id, result } })
      }
    }

    async function keepPolling(): Promise<void> {
      isPolling = true
      while (subscriptions.size > 0 && !connection.signal.aborted) {
        await poll().catch(() => {})
        await new Promise((resolve) => setTimeout(resolve, pollMs))
      }
      follower = undefined
      isPolling = false
    }

    async function subscribe([kind, options]: unknown[]): Promise<string> {
      if (kind !== 'newHeads' && kind !== 'logs') {
        throw new ProviderError(errorCodes.invalidParams, 'params.0 must be newHeads or logs.')
      }
      const { address, topics } = Object(options) as Record<string, unknown>
      const filter =
        kind === 'logs' ? { ...(address != null && { address }), ...(topics != null && { topics }) } : undefined
      // The node judges the filter now, as it has no way to complain later.
      if (filter) await read('eth_getLogs', { ...filter, fromBlock: 'latest', toBlock: 'latest' })
      if (!follower) await startFollowing()
      if (subscriptions.size >= maxSubscriptions) {
        throw new ProviderError(errorCodes.limitExceeded, `A page may have ${maxSubscriptions} subscriptions.`)
      }
      const id = `0x${randomUuid().replaceAll('-', '')}`
      subscriptions.set(id, { filter, delivered: [] })
      if (!isPolling) void keepPolling()
      return id
    }

    return async (request) => {
      const params = Array.isArray(request.params) ? request.params : []
      if (request.method === 'eth_subscribe') return subscribe(params)
      return request.method === 'eth_unsubscribe' ? subscriptions.delete(params[0]) : handle(request)
    }
  }
}
