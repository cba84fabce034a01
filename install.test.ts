// The package as a stranger gets it. Like `npm ci`, this uses the registry that npm is configured with.
import { cpSync, lstatSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import * as esbuild from 'esbuild'
import { expect, test } from 'vitest'
import manifest from './package.json' with { type: 'json' }
import { checkout, startCommand } from './test/command.ts'
import { freePorts } from './test/freePorts.ts'
import { temporaryFolder } from './test/temporaryFolder.ts'
import { unbuiltCheckout } from './test/unbuiltCheckout.ts'

const npmSettings = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => /^npm_config_(registry|cache|userconfig)$/.test(name)),
)
const npmInstall = ['npm', 'install', '--prefer-offline', '--no-audit', '--no-fund']
/** With `--no`, npx never fetches a package of that name. */
const sparekey = ['npx', '--no', '--', 'sparekey']

async function run(cwd: string, command: string[], env?: NodeJS.ProcessEnv): Promise<string> {
  const { code, stdout, stderr } = await startCommand(command, { cwd, env: { ...npmSettings, ...env } }).ended
  expect(code, `${command.join(' ')}\n${stdout}${stderr}`).toBe(0)
  return stdout
}

async function tarball(): Promise<string> {
  const copy = unbuiltCheckout()
  await run(copy, ['npm', 'pack'])
  return join(copy, `sparekey-${manifest.version}.tgz`)
}

function bytesIn(folder: string): number {
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' })
  return paths.reduce((sum, path) => sum + lstatSync(join(folder, path)).size, 0)
}

async function expectExportsToWork(cwd: string): Promise<void> {
  const subpaths = Object.keys(manifest.exports).filter((subpath) => subpath !== './package.json')
  const imports = subpaths.map((subpath, at) => `export * as part${at} from 'sparekey${subpath.slice(1)}'`).join('\n')
  writeFileSync(join(cwd, 'all.js'), imports)
  await run(cwd, [process.execPath, 'all.js'])
  await esbuild.build({ absWorkingDir: cwd, entryPoints: ['all.js'], bundle: true, format: 'esm', write: false })

  const misuse = "import { generatePhrase } from 'sparekey/keys'\n// @ts-expect-error\ngeneratePhrase().toFixed()"
  writeFileSync(join(cwd, 'typed.ts'), `${imports}\n${misuse}`)
  const tsc = [process.execPath, join(checkout, 'node_modules/typescript/bin/tsc'), '--noEmit', '--strict', 'typed.ts']
  await run(cwd, [...tsc, '--skipLibCheck', '--module', 'nodenext'])
  await run(cwd, [...tsc, '--skipLibCheck', '--module', 'preserve', '--moduleResolution', 'bundler'])
}

async function expectHostToServe(cwd: string): Promise<void> {
  const { ports, env } = await freePorts()
  await startCommand([...sparekey, 'host'], { cwd, env }).ready()
  for (const path of ['/', '/main.js', '/main.css', '/config.json']) {
    expect((await fetch(`http://localhost:${ports.host}${path}`)).status, path).toBe(200)
  }
}

async function expectDevnetToRun(cwd: string): Promise<void> {
  const { ports, env } = await freePorts()
  const { stderr } = await startCommand([...sparekey, 'devnet'], { cwd, env }).ended
  const peers = /are not installed\. Run: npm install (.+)$/m.exec(stderr)?.[1].split(' ') ?? []
  expect(peers, stderr).toHaveLength(6)
  // Installing them takes minutes, and the checkout has the very versions that are named.
  for (const peer of peers) {
    const path = join('node_modules', peer.slice(0, peer.indexOf('@', 1)))
    mkdirSync(dirname(join(cwd, path)), { recursive: true })
    symlinkSync(join(checkout, path), join(cwd, path), 'junction')
  }
  // npm would bring anvil's binary, which is a package of its own.
  for (const name of readdirSync(join(checkout, 'node_modules/@foundry-rs'))) {
    const path = join('node_modules/@foundry-rs', name)
    if (name.startsWith('anvil-')) symlinkSync(join(checkout, path), join(cwd, path), 'junction')
  }

  await startCommand([...sparekey, 'devnet'], { cwd, env }).ready()
  cpSync(join(checkout, 'examples/script/main.ts'), join(cwd, 'script.ts'))
  await esbuild.build({ absWorkingDir: cwd, entryPoints: ['script.ts'], outfile: 'script.js' })
  const printed = await run(cwd, [process.execPath, 'script.js'], {
    CONFIG_URL: `http://localhost:${ports.host}/config.json`,
  })
  expect(printed).toContain('Sent the friend 0.1 ETH')
}

test('installed in an empty folder, the exports, the host and the devnet work', { timeout: 900_000 }, async () => {
  const source = await tarball()
  const cwd = temporaryFolder({ 'package.json': '{ "type": "module" }' })
  await run(cwd, [...npmInstall, source])
  const megabytes = bytesIn(join(cwd, 'node_modules')) / 1e6
  console.log(`A plain install is ${megabytes.toFixed(1)} MB.`)
  expect(megabytes).toBeLessThan(60)

  await expectExportsToWork(cwd)
  await expectHostToServe(cwd)
  await expectDevnetToRun(cwd)
})
