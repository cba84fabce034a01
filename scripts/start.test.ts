import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { copySources, linkDependencies } from '../test/checkout.ts'
import { type RunningCommand, startCommand } from '../test/command.ts'
import { freePorts } from '../test/freePorts.ts'
import { descendants, stillRunning } from '../test/processTree.ts'
import { temporaryFolder } from '../test/temporaryFolder.ts'

async function npmStart(): Promise<{ npm: RunningCommand; cwd: string; origins: string[] }> {
  // A copy, so that the checkout's own dist/ keeps its ports.
  const cwd = temporaryFolder()
  copySources(cwd)
  linkDependencies(cwd)
  const { ports, env } = await freePorts()
  const npm = startCommand(['npm', 'start'], { cwd, env })
  await npm.ready()
  return { npm, cwd, origins: [ports.host, ports.dapp].map((port) => `http://localhost:${port}`) }
}

test('npm start builds and serves the apps, and Ctrl-C saves the chain before npm ends', async () => {
  const { npm, cwd, origins } = await npmStart()
  for (const origin of origins) {
    for (const path of ['/', '/main.js', '/main.css']) expect((await fetch(origin + path)).status).toBe(200)
  }
  const read = (path: string): string => readFileSync(join(cwd, path), 'utf8')
  expect(read('dist/extension/manifest.json')).toBe(read('manifest.json'))
  expect(JSON.parse(read('dist/extension/config.json')).hostUrl).toBe(origins[0])

  const children = descendants(npm.pid)
  process.kill(-npm.pid, 'SIGINT')
  expect(await npm.ended).toMatchObject({ code: 0, stdout: expect.stringContaining('Stopped.') })
  expect(stillRunning(children)).toEqual([])
  expect(existsSync(join(cwd, '.sparekey/chain.json'))).toBe(true)
})

test('killing npm alone leaves nothing running', async () => {
  const { npm } = await npmStart()
  const children = descendants(npm.pid)
  process.kill(npm.pid, 'SIGKILL')
  await expect.poll(() => stillRunning(children), { timeout: 30_000 }).toEqual([])
})
