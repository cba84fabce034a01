import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { onTestFinished } from 'vitest'
import { build } from '../build.ts'
import { temporaryFolder } from './temporaryFolder.ts'

export type Outcome = { code: number | null; stdout: string; stderr: string }

export type RunningCommand = {
  /** It leads a process group, as a command typed in a terminal does. */
  pid: number
  /** Resolves with what it printed up to the line `Ready`, or rejects if it ends first. */
  ready(): Promise<string>
  ended: Promise<Outcome>
}

export type InstalledCommand = {
  /** The package's folder, and the working directory. */
  folder: string
  start(args: string[], env?: NodeJS.ProcessEnv): RunningCommand
}

export const checkout = fileURLToPath(new URL('..', import.meta.url))

/** Starts a program without the user's own settings, and ends it with the running test at the latest. */
export function startCommand(
  [program = '', ...args]: string[],
  { cwd, env }: { cwd: string; env?: NodeJS.ProcessEnv },
): RunningCommand {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(SPAREKEY_|ETHEREUM_URL|NODE_PATH|npm_)/.test(name),
  )
  const child = spawn(program, args, { cwd, detached: true, env: { ...Object.fromEntries(inherited), ...env } })
  const output = { stdout: '', stderr: '' }
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].setEncoding('utf8').on('data', (text: string) => {
      output[name] += text
    })
  }
  const ended = once(child, 'close').then(([code]) => ({ code, ...output }))
  onTestFinished(async () => {
    child.kill()
    await ended
  })

  async function ready(): Promise<string> {
    while (!/^Ready$/m.test(output.stdout)) {
      const outcome = await Promise.race([once(child.stdout, 'data'), ended])
      if ('code' in outcome) throw new Error(`It ended before it was ready: ${outcome.stderr}`)
    }
    return output.stdout
  }
  return { pid: child.pid as number, ready, ended }
}

/**
 * The built `sparekey` command in a folder of its own, beside apps of one file each.
 * @param without Entries of node_modules to leave out.
 */
export async function installCommand({ without = [] }: { without?: string[] } = {}): Promise<InstalledCommand> {
  const folder = temporaryFolder({
    'package.json': '{ "type": "module" }',
    'node_modules/.keep': '',
    'dist/host/index.html': 'the host',
    'dist/sample-dapp/index.html': 'the dapp',
    'dist/extension/config.json': '{}',
  })
  for (const name of readdirSync(join(checkout, 'node_modules'))) {
    if (name.startsWith('.') || without.includes(name)) continue
    symlinkSync(join(checkout, 'node_modules', name), join(folder, 'node_modules', name), 'junction')
  }
  await build(['cli'], join(folder, 'dist'))
  const command = [process.execPath, join(folder, 'dist/cli/sparekey.js')]
  return { folder, start: (args, env) => startCommand([...command, ...args], { cwd: folder, env }) }
}

/** How a command ends that refuses to go on: with one line, and nothing else. */
export function refusal(sentence: string): Outcome {
  return { code: 1, stdout: '', stderr: `${sentence}\n` }
}
