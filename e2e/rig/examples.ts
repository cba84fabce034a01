// Runs `npm run example`, as a user does.
import { checkout } from '../../test/checkout.ts'
import { type Outcome, spawnCommand } from '../../test/spawnCommand.ts'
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
      const env = { FORCE_COLOR: undefined, SPAREKEY_HOST_PORT: new URL(apps.hostUrl).port, ...settings }
      const { ended, ready, stop } = spawnCommand(['npm', 'run', '--silent', 'example', '--', ...args], {
        cwd: checkout,
        env,
      })
      stops.push(stop)
      return { ended, address: async () => /(\S+) +\(open this\)/.exec(await ready())?.[1] as string }
    })
    await Promise.all(stops.map((stop) => stop()))
  },
})
