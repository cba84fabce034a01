import { once } from 'node:events'
import type { AddressInfo, Server } from 'node:net'

export type Listening<S extends Server> = { port: number; servers: S[] }

/**
 * Listens on 127.0.0.1 and, where it exists, ::1. `localhost` may resolve to either, and a program that held
 * the other would be served in our origin.
 * @param port 0 for a free one.
 */
export async function listenOnLoopback<S extends Server>(port: number, create: () => S): Promise<Listening<S>> {
  const v4 = create().listen(port, '127.0.0.1')
  await once(v4, 'listening')
  const chosen = (v4.address() as AddressInfo).port
  try {
    const v6 = create().listen(chosen, '::1')
    await once(v6, 'listening')
    return { port: chosen, servers: [v4, v6] }
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException
    if (code === 'EADDRNOTAVAIL' || code === 'EAFNOSUPPORT') return { port: chosen, servers: [v4] }
    await closeServers([v4])
    if (port === 0 && code === 'EADDRINUSE') return listenOnLoopback(0, create)
    throw error
  }
}

export async function closeServers(servers: Server[]): Promise<void> {
  await Promise.all(servers.map((server) => new Promise((resolve) => server.close(resolve))))
}
