import { spawn } from 'node:child_process'
import { once } from 'node:events'

export type Tally = { passed: number; failed: number }
export type Step = () => Promise<Tally>
/** A program and its arguments. */
export type Command = [string, ...string[]]

/** Runs a program, showing its output as it comes. */
export async function execute(
  [program, ...args]: Command,
  env?: NodeJS.ProcessEnv,
): Promise<{ ok: boolean; stdout: string }> {
  const child = spawn(program, args, { stdio: ['ignore', 'pipe', 'inherit'], env: { ...process.env, ...env } })
  let stdout = ''
  child.stdout.setEncoding('utf8').on('data', (text: string) => {
    stdout += text
    process.stdout.write(text)
  })
  const [code] = await once(child, 'close')
  return { ok: code === 0, stdout }
}

/** A step that is no test: it adds nothing to those passed, and one to those failed. */
export function check(command: () => Command): Step {
  return async () => ({ passed: 0, failed: (await execute(command())).ok ? 0 : 1 })
}

/** A runner that crashed, or ran nothing, has failed whatever it counted. */
export function runnerTally(exitedWell: boolean, counted: Tally = { passed: 0, failed: 0 }): Tally {
  const healthy = exitedWell && counted.passed > 0
  return { passed: counted.passed, failed: Math.max(counted.failed, healthy ? 0 : 1) }
}

/** Runs every step, whatever becomes of the earlier ones, and fails the process if any fails. */
export async function runSteps(steps: Record<string, Step>): Promise<Tally> {
  const total = { passed: 0, failed: 0 }
  const failedSteps: string[] = []
  for (const [name, step] of Object.entries(steps)) {
    console.log(`\n== ${name}`)
    const { passed, failed } = await step().catch((error: Error) => {
      console.error(error.message)
      return { passed: 0, failed: 1 }
    })
    total.passed += passed
    total.failed += failed
    if (failed > 0) failedSteps.push(name)
  }
  if (total.failed > 0) {
    console.log(`\nFailed: ${failedSteps.join(', ')}`)
    process.exitCode = 1
  }
  return total
}
