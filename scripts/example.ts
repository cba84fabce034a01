// `npm run example -- [NAME] [ARGS]`: runs examples/NAME against the devnet, or lists the examples.
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import * as esbuild from 'esbuild'
import { type Config, fetchConfig } from '../sdk/chain/index.ts'
import { explainOperationError, openRoute } from '../sdk/userop/index.ts'
import { serializeConfig } from '../services/apps/appConfig.ts'
import { hostHeaders, sampleDappHeaders } from '../services/apps/securityHeaders.ts'
import { startStaticServer } from '../services/apps/startStaticServer.ts'
import { formatRows } from '../services/cli/formatRows.ts'
import { reportFailure } from '../services/cli/reportFailure.ts'
import { stopSignal } from '../services/cli/stopSignal.ts'
import { portSettings, readSettings } from '../services/devnet/settings.ts'

type Devnet = { configUrl: string; config: Config }
type Example = { about: string; run(name: string, devnet: Devnet): Promise<void> }

const examples: Record<string, Example> = {
  dapp: { about: 'The smallest dapp, on sparekey/client', run: serveDapp },
  wagmi: { about: 'A dapp on wagmi', run: serveDapp },
  wallet: { about: 'The smallest wallet, on sparekey/provider, with the smallest dapp in it', run: serveWallet },
  script: {
    about: 'Deploys the factory, creates an account, adds a recoverer, sends ether and a token',
    run: runScript,
  },
  whiteboard: { about: "An account with no owner, which pays for anyone's message", run: runScript },
}

const folder = new URL('../examples/', import.meta.url)

async function main(): Promise<void> {
  // Taken out, so that an example finds its own arguments where any script would.
  const [name] = process.argv.splice(2, 1)
  if (!name || name === '--help' || name === '-h') {
    const rows = formatRows(Object.entries(examples).map(([name, { about }]) => [name, about]))
    return console.log(`Usage: npm run example -- NAME\n\n${rows}\n\nEach needs the devnet: npm start`)
  }
  const example = Object.hasOwn(examples, name) && examples[name]
  if (!example) throw new Error(`There is no example "${name}"; choose from ${Object.keys(examples).join(', ')}.`)
  await example.run(name, await findDevnet())
}

/** The host's `config.json` names every other server. */
async function findDevnet(): Promise<Devnet> {
  const hostUrl = `http://localhost:${readSettings(process.env).ports.host}`
  const configUrl = `${hostUrl}/config.json`
  const config = await fetchConfig(configUrl).catch((cause) => {
    const advice = `Run npm start in another terminal. If it has a ${portSettings.host.setting}, set the same one here.`
    throw new Error(`The devnet is not running at ${hostUrl}. ${advice}`, { cause })
  })
  const [network] = config.networks
  // `sparekey host` has the same port and real networks, where the examples' public keys would be robbed.
  if (!network.faucet) throw new Error(`${hostUrl} is a host for ${network.name}. The examples need the devnet.`)
  await openRoute(network)
  return { configUrl, config }
}

async function runScript(name: string, { configUrl }: Devnet): Promise<void> {
  process.env.CONFIG_URL = configUrl
  await import(new URL(`${name}/main.ts`, folder).href).catch((cause) => {
    throw new Error(explainOperationError(cause), { cause })
  })
}

async function serveDapp(name: string, { config }: Devnet): Promise<void> {
  const dapp = await servePage(name, config, sampleDappHeaders(config.hostUrl))
  await showUntilStopped(
    [dapp],
    [
      ['In the host', `${config.hostUrl}/?dapp=${encodeURIComponent(dapp.url)}  (open this)`],
      ['For the extension', dapp.url],
    ],
  )
}

/** On two origins, so that the dapp cannot reach the wallet's key. */
async function serveWallet(name: string, { config }: Devnet): Promise<void> {
  const dapp = await servePage('dapp', config, sampleDappHeaders(config.hostUrl))
  const wallet = await servePage(name, { ...config, sampleDappUrl: dapp.url }, hostHeaders).catch(async (error) => {
    await dapp.stop()
    throw error
  })
  await showUntilStopped([dapp, wallet], [['Wallet', `${wallet.url}  (open this)`]])
}

type Page = { url: string; stop(): Promise<void> }

async function servePage(name: string, config: Config, headers: Record<string, string>): Promise<Page> {
  const source = fileURLToPath(new URL(name, folder))
  const { outputFiles } = await esbuild.build({
    entryPoints: [`${source}/main.ts`],
    bundle: true,
    format: 'esm',
    write: false,
    logLevel: 'silent',
  })
  const generated = {
    '/main.js': () => outputFiles.map(({ text }) => text).join(''),
    '/page.css': () => readFileSync(new URL('page.css', folder), 'utf8'),
    '/config.json': () => serializeConfig(config),
  }
  const { port, stop } = await startStaticServer({ folder: source, port: 0, headers, generated })
  return { url: `http://localhost:${port}`, stop }
}

async function showUntilStopped(pages: Page[], rows: [string, string][]): Promise<void> {
  const signal = stopSignal()
  console.log(`${formatRows(rows)}\n\nReady`)
  await once(signal, 'abort')
  await Promise.all(pages.map((page) => page.stop()))
  console.log('Stopped.')
}

await main().catch(reportFailure)
