// Folders outside the checkout, and commands typed in them. Like `npm ci`, they use the registry that npm is set to.
import { mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect } from '@playwright/test'
import { type RunningCommand, spawnCommand } from '../../test/spawnCommand.ts'

export interface Folder {
  path: string
  start(command: string[], env?: NodeJS.ProcessEnv): RunningCommand
  /** Resolves with what it printed, once it has succeeded. */
  run(command: string[], env?: NodeJS.ProcessEnv): Promise<string>
}

export interface Stranger {
  /** An empty one. */
  folder(name: string): Folder
  /** Ends what still runs, and removes the folders. */
  leave(): Promise<void>
}

const npmSettings = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => /^npm_config_(registry|cache|userconfig)$/.test(name)),
  ),
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  FORCE_COLOR: undefined,
}

export function newStranger(): Stranger {
  const home = realpathSync(mkdtempSync(join(tmpdir(), 'sparekey-')))
  const started: RunningCommand[] = []
  return {
    folder(name) {
      const path = join(home, name)
      mkdirSync(path)
      const start: Folder['start'] = (command, env) => {
        const running = spawnCommand(command, { cwd: path, env: { ...npmSettings, ...env } })
        started.push(running)
        return running
      }
      const run: Folder['run'] = async (command, env) => {
        const { code, stdout, stderr } = await start(command, env).ended
        expect(code, `${command.join(' ')}\n${stdout}${stderr}`).toBe(0)
        return stdout
      }
      return { path, start, run }
    },
    async leave() {
      await Promise.all(started.map(({ stop }) => stop()))
      rmSync(home, { recursive: true, force: true, maxRetries: 3 })
    },
  }
}
