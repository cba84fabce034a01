import { createServer } from 'node:net'
import { closeServers, listenOnLoopback } from './listenOnLoopback.ts'

/** Why a port cannot be listened on, such as `EADDRINUSE`, or undefined if it can. */
export async function portFault(port: number): Promise<string | undefined> {
  try {
    // A wallet that is still open may connect meanwhile, and would keep the port from closing.
    const { servers } = await listenOnLoopback(port, () => createServer((socket) => socket.destroy()))
    await closeServers(servers)
    return undefined
  } catch (error) {
    return (error as NodeJS.ErrnoException).code ?? String(error)
  }
}
