import { once } from 'node:events'
import { createServer, type RequestListener, type Server, type ServerResponse } from 'node:http'
import { type AddressInfo, isIPv6 } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import { closeServers, type Listening, listenOnLoopback } from '../ports/listenOnLoopback.ts'

export type Listener = { url: string; stop(): Promise<void> }

const graceMs = 5000

/** Serves on `host`, or on loopback without one. Stopping lets the requests under way finish first. */
export async function listen(port: number, host: string | undefined, handle: RequestListener): Promise<Listener> {
  const underWay = new Set<ServerResponse>()
  // Kept alive for longer than a load balancer's usual minute, or it would reuse a connection as it closes.
  const create = (): Server =>
    createServer({ requestTimeout: 30_000, keepAliveTimeout: 65_000 }, (request, response) => {
      underWay.add(response)
      response.once('close', () => underWay.delete(response))
      handle(request, response)
    })
  const { port: chosen, servers } = await (host ? listenOn(host, port, create()) : listenOnLoopback(port, create))

  return {
    url: `http://${host && isIPv6(host) ? `[${host}]` : (host ?? '127.0.0.1')}:${chosen}`,
    async stop() {
      const closed = closeServers(servers)
      const answered = Promise.allSettled([...underWay].map((response) => once(response, 'close')))
      await Promise.race([answered, sleep(graceMs, undefined, { ref: false })])
      for (const server of servers) server.closeAllConnections()
      await closed
    },
  }
}

async function listenOn(host: string, port: number, server: Server): Promise<Listening<Server>> {
  await once(server.listen(port, host), 'listening')
  return { port: (server.address() as AddressInfo).port, servers: [server] }
}
