import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:net'
import { join } from 'node:path'
import { closeServers, listenOnLoopback } from '../ports/listenOnLoopback.ts'
import { portFault } from '../ports/portFault.ts'

/**
 * Creates the folder and claims it, since two devnets would overwrite each other's chain.
 * The claim names a process and a port that it holds: after a crash or a reboot, the id alone may be another's.
 */
export async function lockHome(home: string): Promise<{ stop(): Promise<void> }> {
  const path = join(home, 'devnet.lock')
  const { port, servers } = await listenOnLoopback(0, () => createServer((socket) => socket.destroy()))
  try {
    while (!claim(home, path, `${process.pid} ${port}\n`)) {
      const [holder = 0, heldPort = 0] = readFileSync(path, 'utf8').split(' ').map(Number)
      if (heldPort !== port && isRunning(holder) && (await portFault(heldPort)) === 'EADDRINUSE') {
        throw new Error(
          `Another devnet (process ${holder}) uses ${home}; stop it or set SPAREKEY_HOME to another folder.`,
        )
      }
      rmSync(path, { force: true })
    }
  } catch (error) {
    await closeServers(servers)
    throw error
  }
  return {
    async stop() {
      rmSync(path, { force: true })
      await closeServers(servers)
    },
  }
}

function claim(home: string, path: string, text: string): boolean {
  try {
    mkdirSync(home, { recursive: true })
    writeFileSync(path, text, { flag: 'wx' })
    return true
  } catch (cause) {
    const { code, syscall } = cause as NodeJS.ErrnoException
    if (code === 'EEXIST' && syscall === 'open') return false
    throw new Error(`${home} is not a folder that can be written (${code}); set SPAREKEY_HOME to one.`, { cause })
  }
}

function isRunning(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0)
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM'
  }
}
