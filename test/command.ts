import { readdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { onTestFinished } from 'vitest'
import { build } from '../build.ts'
import { checkout } from './checkout.ts'
import { type Outcome, type RunningCommand, spawnCommand } from './spawnCommand.ts'
import { temporaryFolder } from './temporaryFolder.ts'

export { checkout, type Outcome, type RunningCommand }

export type InstalledCommand = {
  /** The package's folder, and the working directory. */
  folder: string
  start(args: string[], env?: NodeJS.ProcessEnv): RunningCommand
}

/** Ends with the running test at the latest. */
export function startCommand(...args: Parameters<typeof spawnCommand>): RunningCommand {
  const command = spawnCommand(...args)
  onTestFinished(async () => void (await command.stop()))
  return command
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
