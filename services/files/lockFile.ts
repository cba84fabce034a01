import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:net'
import { dirname } from 'node:path'
import { closeServers, listenOnLoopback } from '../ports/listenOnLoopback.ts'
import { portFault } from '../ports/portFault.ts'

export type Lock = { stop(): Promise<void> }

/** The sentences with which a claim fails. */
export type LockFaults = { held(pid: number): string; unwritable(code?: string): string }

/**
 * Claims a lock file, creating its folder if need be.
 * The claim names a process and a port that it holds: after a crash or a reboot, the id alone may be another's.
 */
export async function lockFile(path: string, faults: LockFaults): Promise<Lock> {
  const { port, servers } = await listenOnLoopback(0, () => createServer((socket) => socket.destroy()))
  try {
    while (!claim(path, `${process.pid} ${port}\n`, faults)) {
      const [holder = 0, heldPort = 0] = readFileSync(path, 'utf8').split(' ').map(Number)
      if (heldPort !== port && isRunning(holder) && (await portFault(heldPort)) === 'EADDRINUSE') {
        throw new Error(faults.held(holder))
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

function claim(path: string, text: string, faults: LockFaults): boolean {
  try {
    mkdirSync(dirname(path), { recursive: true })
    writeFileSync(path, text, { flag: 'wx' })
    return true
  } catch (cause) {
    const { code, syscall } = cause as NodeJS.ErrnoException
    if (code === 'EEXIST' && syscall === 'open') return false
    throw new Error(faults.unwritable(code), { cause })
  }
}

function isRunning(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0)
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM'
  }
}
