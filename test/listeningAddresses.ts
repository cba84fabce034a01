import { execFileSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'

const procNames: Record<string, string> = { '0100007F': '127.0.0.1', '00000000000000000000000001000000': '::1' }

/** The addresses on which the operating system says that a URL's port listens. */
export function listeningAddresses(url: string): string[] {
  const port = Number(new URL(url).port)
  // Linux often lacks netstat.
  return process.platform === 'linux' ? fromProc(port) : fromNetstat(port)
}

function fromProc(port: number): string[] {
  const tables = ['/proc/net/tcp', '/proc/net/tcp6'].filter(existsSync).map((path) => readFileSync(path, 'utf8'))
  // 0A is the state LISTEN.
  const row = new RegExp(`: (\\w+):${port.toString(16).toUpperCase().padStart(4, '0')} \\S+ 0A `, 'g')
  return [...tables.join('').matchAll(row)].map(([, address = '']) => procNames[address] ?? address)
}

function fromNetstat(port: number): string[] {
  const row = new RegExp(`\\s\\[?([^\\s\\]]+)\\]?[.:]${port}\\s.*LISTEN`, 'g')
  return [...execFileSync('netstat', ['-an'], { encoding: 'utf8' }).matchAll(row)].map(([, address = '']) => address)
}
