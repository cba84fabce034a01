// The package as a stranger gets it.
import { createHash } from 'node:crypto'
import { cpSync, lstatSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { type BrowserContext, expect, test } from '@playwright/test'
import * as esbuild from 'esbuild'
import { unzipSync } from 'fflate'
import { startStaticServer } from '../services/apps/startStaticServer.ts'
import { checkout, copySources, linkDependencies } from '../test/checkout.ts'
import { freePorts } from '../test/freePorts.ts'
import { answer } from './rig/answer.ts'
import { audit } from './rig/audit.ts'
import { launchBrowser, loadExtension } from './rig/browser.ts'
import { drop, expectSignedBy, expectUnsigned, newFile, withOneByteChanged } from './rig/dapp.ts'
import { frameOf, panelOf } from './rig/shells.ts'
import { type Folder, newStranger, type Stranger } from './rig/stranger.ts'
import { addressOf, answerBackupCheck, approve, button, field, importWallet, writeDownPhrase } from './rig/wallet.ts'

const manifest = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'))
const subpaths = Object.keys(manifest.exports).filter((subpath) => subpath !== './package.json')
const imports = subpaths.map((subpath, at) => `export * as part${at} from 'sparekey${subpath.slice(1)}'`).join('\n')
/** With `--no`, npx never fetches a package of that name. */
const sparekey = ['npx', '--no', '--', 'sparekey']

let stranger: Stranger
/** The checkout's copy that was packed, and so built. */
let packed: Folder
/** Where the tarball is installed. */
let project: Folder
let installingFromGit: Promise<Folder>
let packedHashes: Record<string, string>
let context: BrowserContext

test.describe.configure({ mode: 'serial', timeout: 900_000 })

test.beforeAll(async () => {
  test.setTimeout(900_000)
  stranger = newStranger()
  // A space in each path finds a missing quote, and a URL that is taken for a path.
  packed = stranger.folder('packed copy')
  copySources(packed.path)
  const git = ['git', '-c', 'user.name=Test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false']
  for (const args of [['init'], ['add', '.'], ['commit', '--no-verify', '-m', 'All']])
    await packed.run([...git, ...args])
  // It takes the longest, as npm installs every tool to build it. The last test waits for it, and reports its failure.
  installingFromGit = install('from git', `git+${pathToFileURL(packed.path)}`)
  installingFromGit.catch(() => {})
  linkDependencies(packed.path)
  await packed.run(['npm', 'pack'])
  project = await install('my project', join(packed.path, `sparekey-${manifest.version}.tgz`))
  // Now, as the devnet will write its ports into the extension.
  packedHashes = hashesOfPackage(project)
  context = await launchBrowser()
  context.setDefaultTimeout(20_000)
})

test.afterAll(async () => {
  await context?.close()
  await stranger.leave()
})

async function install(name: string, source: string): Promise<Folder> {
  const folder = stranger.folder(name)
  writeFileSync(join(folder.path, 'package.json'), '{ "type": "module" }')
  await folder.run(['npm', 'install', source])
  return folder
}

function filesIn(folder: string): string[] {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' })
  return names.filter((name) => lstatSync(join(folder, name)).isFile())
}

function hashesOfPackage({ path }: Folder): Record<string, string> {
  const folder = join(path, 'node_modules/sparekey')
  const hashOf = (name: string) =>
    createHash('sha256')
      .update(readFileSync(join(folder, name)))
      .digest('hex')
  return Object.fromEntries(filesIn(folder).map((name) => [name, hashOf(name)]))
}

test('a plain install is under 60 MB', () => {
  const modules = join(project.path, 'node_modules')
  const megabytes = filesIn(modules).reduce((sum, name) => sum + lstatSync(join(modules, name)).size, 0) / 1e6
  console.log(`A plain install is ${megabytes.toFixed(1)} MB.`)
  expect(megabytes).toBeLessThan(60)
})

test('every export loads in Node and in a bundled page, and has its types', async () => {
  const cwd = project.path
  writeFileSync(join(cwd, 'all.js'), imports)
  const namesOf = '(all) => Object.values(all).map((part) => Object.keys(part).sort())'
  const script = `console.log(JSON.stringify((${namesOf})(await import('./all.js'))))`
  const inNode = JSON.parse(await project.run([process.execPath, '--input-type=module', '--eval', script]))
  expect(inNode.flat()).toContain('discoverWallets')

  const bundle = { absWorkingDir: cwd, entryPoints: ['all.js'], bundle: true, globalName: 'all', write: false }
  const page = await context.newPage()
  await page.addScriptTag({ content: (await esbuild.build(bundle)).outputFiles[0].text })
  expect(await page.evaluate(`(${namesOf})(all)`)).toEqual(inNode)
  await page.close()

  const misuse = "import { generatePhrase } from 'sparekey/keys'\n// @ts-expect-error\ngeneratePhrase().toFixed()"
  writeFileSync(join(cwd, 'typed.ts'), `${imports}\n${misuse}`)
  const tsc = [process.execPath, join(checkout, 'node_modules/typescript/bin/tsc'), '--noEmit', '--strict', 'typed.ts']
  await project.run([...tsc, '--module', 'nodenext'])
  await project.run([...tsc, '--module', 'preserve', '--moduleResolution', 'bundler'])
})

test('the host serves the wallet, with the licences of what is bundled in it', async () => {
  const { ports, env } = await freePorts()
  await project.start([...sparekey, 'host'], env).ready()
  const page = await context.newPage()
  await page.goto(`http://localhost:${ports.host}`)
  await expect(button(panelOf(page), 'Create wallet')).toBeVisible()
  await page.close()
  const notices = await (await fetch(`http://localhost:${ports.host}/third-party-notices.txt`)).text()
  expect(notices).toContain(readFileSync(join(checkout, 'node_modules/preact/LICENSE'), 'utf8').trim())
})

test.describe('with the packages that it asks for, the devnet', () => {
  let printed: string
  /** The address in the row of that name. */
  const urlOf = (row: string) => new RegExp(`^ *${row} +(http\\S+)`, 'm').exec(printed)[1]

  test.beforeAll(async () => {
    test.setTimeout(900_000)
    const { env } = await freePorts()
    const { stderr } = await project.start([...sparekey, 'devnet'], env).ended
    expect(stderr).toContain('are not installed. Run: npm install ')
    await project.run(stderr.split('Run: ')[1].trim().split(' '))
    printed = await project.start([...sparekey, 'devnet'], env).ready()
  })

  test("takes the README's steps", async () => {
    const page = await context.newPage()
    await page.goto(urlOf('Host'))
    const wallet = panelOf(page)
    await button(wallet, 'Create wallet').click()
    const phrase = await writeDownPhrase(wallet)
    await answerBackupCheck(wallet, phrase)

    const dapp = await frameOf(page, urlOf('Sample dapp'))
    const file = newFile()
    await drop(dapp, file)
    await button(dapp, 'Sign this file').click()
    await approve(wallet, 'Connect to this site?')
    await approve(wallet, 'Review')
    await expectSignedBy(dapp, addressOf(phrase))
    await drop(dapp, withOneByteChanged(file))
    await expectUnsigned(dapp)
    await drop(dapp, file)
    await expectSignedBy(dapp, addressOf(phrase))
    await page.close()
  })

  test('runs the example script, in Node and in a bundled page', async () => {
    const cwd = project.path
    const CONFIG_URL = `${urlOf('Host')}/config.json`
    cpSync(join(checkout, 'examples/script/main.ts'), join(cwd, 'script.ts'))
    await esbuild.build({ absWorkingDir: cwd, entryPoints: ['script.ts'], outfile: 'script.js' })
    expect(await project.run([process.execPath, 'script.js'], { CONFIG_URL })).toContain('Sent the friend 0.1 ETH')

    const config = await (await fetch(CONFIG_URL)).text()
    const define = { 'process.env.CONFIG_URL': '"/config.json"' }
    const bundle = { absWorkingDir: cwd, entryPoints: ['script.js'], bundle: true, format: 'esm', define }
    await esbuild.build({ ...bundle, outfile: 'page/main.js' })
    const generated = {
      '/index.html': () => '<script type="module" src="main.js"></script>',
      '/config.json': () => config,
    }
    const site = await startStaticServer({ folder: join(cwd, 'page'), port: 0, headers: {}, generated })
    const page = await context.newPage()
    const said: string[] = []
    page.on('console', (message) => said.push(message.text())).on('pageerror', (error) => said.push(error.message))
    await page.goto(`http://localhost:${site.port}`)
    await expect.poll(() => said.join('\n'), { timeout: 60_000 }).toContain('Sent the friend 0.1 ETH')
    await page.close()
    await site.stop()
  })

  test("serves the paymaster's and the gas oracle's pages", async () => {
    const page = await context.newPage()
    await page.goto(urlOf('Admin page'))
    await field(page, 'Password').fill(/the password (\w+)/.exec(printed)[1])
    await button(page, 'Log in').click()
    await expect(page.getByRole('region', { name: 'Recent operations' })).toContainText('Succeeded')
    await page.goto(urlOf('Gas oracle'))
    await expect(page.getByRole('region', { name: 'Gas prices', exact: true })).toContainText('nanoeth')
    await page.close()
  })

  test("signs a file through Chrome's store zip, which first asks for a network", async () => {
    const { path } = stranger.folder('unpacked')
    const files = unzipSync(readFileSync(join(packed.path, 'dist/stores/sparekey-chrome.zip')))
    for (const [name, bytes] of Object.entries(files)) {
      mkdirSync(dirname(join(path, name)), { recursive: true })
      writeFileSync(join(path, name), bytes)
    }
    const extension = await loadExtension(context, path)
    const popup = await context.newPage()
    const opening = context.waitForEvent('page')
    await popup.goto(`chrome-extension://${extension.id}/wallet.html?view=popup`, { waitUntil: 'commit' })
    const screens = await opening
    await expect(screens.getByRole('region', { name: 'Presets' })).toContainText('Sepolia')
    await audit(screens, 'first-network')
    await button(screens, 'Add another network').click()
    const typed = { 'Chain id': '31337', Name: 'My devnet', Node: urlOf('Node'), Bundler: urlOf('Bundler') }
    for (const [name, text] of Object.entries(typed)) await field(screens, name).fill(text)
    await button(screens, 'Check and add').click()
    await button(screens, 'Create wallet').waitFor()

    // As after an update that brings a network of its own.
    const config = JSON.parse(readFileSync(join(path, 'config.json'), 'utf8'))
    const other = { chainId: 777, name: 'Other', currency: 'ETH', nodeUrl: urlOf('Node'), bundlerUrl: urlOf('Bundler') }
    writeFileSync(join(path, 'config.json'), JSON.stringify({ ...config, networks: [other] }))
    await extension.stopBackground(screens)
    await screens.reload()
    const account = addressOf(await importWallet(screens))
    await expect(screens.getByRole('region', { name: 'Balance' })).toContainText('My devnet')

    const page = await context.newPage()
    await page.goto(urlOf('Sample dapp'))
    await (await extension.click(page)).close()
    const dapp = page.mainFrame()
    await drop(dapp, newFile())
    await button(dapp, 'Sign this file').click()
    await approve(await extension.approvalWindow(), 'Connect to this site?')
    await answer({ approvals: extension.approvalWindow }, 'Review', Promise.resolve())
    await expectSignedBy(dapp, account)
  })
})

test('an install from git has the same files, so all of the above holds for it too', async () => {
  const fromGit = await installingFromGit
  expect(hashesOfPackage(fromGit)).toEqual(packedHashes)
  expect(await fromGit.run([...sparekey, 'host', '--help'])).toContain('Usage: sparekey host')
})
