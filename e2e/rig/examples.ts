// Runs `npm run example`, as a user does.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import type { Outcome } from '../../test/command.ts'
import { test as base } from './fixtures.ts'

type RunningExample = {
  ended: Promise<Outcome>
  /** The address that a page's example says to open. */
  address(): Promise<string>
}

/** `example(args)` finds the worker's devnet, and ends with the test at the latest. */
export const test = base.extend<{ example(args: string[], env?: NodeJS.ProcessEnv): RunningExample }>({
  async example({ apps }, use) {
    const stops: (() => Promise<unknown>)[] = []
    await use((args, settings) => {
      const env = {
        ...process.env,
        FORCE_COLOR: undefined,
        SPAREKEY_HOST_PORT: new URL(apps.hostUrl).port,
        ...settings,
      }
      const child = spawn('npm', ['run', '--silent', 'example', '--', ...args], { env })
      const output = { stdout: '', stderr: '' }
      for (const name of ['stdout', 'stderr'] as const) {
        child[name].setEncoding('utf8').on('data', (text: string) => {
          output[name] += text
        })
      }
      const ended = once(child, 'close').then(([code]) => ({ code, ...output }))
      stops.push(() => {
        child.kill()
        return ended
      })

      async function address(): Promise<string> {
        while (!/^Ready$/m.test(output.stdout)) {
          const outcome = await Promise.race([once(child.stdout, 'data'), ended])
          if ('code' in outcome) throw new Error(`It ended before it was ready: ${outcome.stderr}`)
        }
        return /(\S+) +\(open this\)/.exec(output.stdout)?.[1] as string
      }
      return { ended, address }
    })
    await Promise.all(stops.map((stop) => stop()))
  },
})
