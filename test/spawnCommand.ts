import { spawn } from 'node:child_process'
import { once } from 'node:events'

export type Outcome = { code: number | null; stdout: string; stderr: string }

export type RunningCommand = {
  /** It leads a process group, as a command typed in a terminal does. */
  pid: number
  /** Resolves with what it printed up to the line `Ready`, or rejects if it ends first. */
  ready(): Promise<string>
  ended: Promise<Outcome>
  stop(): Promise<Outcome>
}

/** Starts a program without the user's own settings. */
export function spawnCommand(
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

  function stop(): Promise<Outcome> {
    child.kill()
    return ended
  }

  async function ready(): Promise<string> {
    while (!/^Ready$/m.test(output.stdout)) {
      const outcome = await Promise.race([once(child.stdout, 'data'), ended])
      if ('code' in outcome) throw new Error(`It ended before it was ready: ${outcome.stderr}`)
    }
    return output.stdout
  }
  return { pid: child.pid as number, ready, ended, stop }
}
