import { execFileSync } from 'node:child_process'

export type ProcessRow = { pid: number; parent: number; command: string }

/** Zombies are left out: they have ended, and a container may never reap them. */
function runningProcesses(): ProcessRow[] {
  const table = execFileSync('ps', ['-A', '-ww', '-o', 'pid=,ppid=,stat=,command='], { encoding: 'utf8' })
  return [...table.matchAll(/^\s*(\d+)\s+(\d+)\s+[^Z\s]\S*\s+(.*)$/gm)].map(([, pid, parent, command = '']) => ({
    pid: Number(pid),
    parent: Number(parent),
    command,
  }))
}

export function descendants(pid: number, all: ProcessRow[] = runningProcesses()): ProcessRow[] {
  return all.filter(({ parent }) => parent === pid).flatMap((child) => [child, ...descendants(child.pid, all)])
}

export function stillRunning(rows: ProcessRow[]): ProcessRow[] {
  return runningProcesses().filter(({ pid }) => rows.some((row) => row.pid === pid))
}
