import { once } from 'node:events'
import { appConfig } from '../apps/appConfig.ts'
import { readHostConfig } from '../apps/readHostConfig.ts'
import { startApps } from '../apps/startApps.ts'
import { devnetNetwork } from '../devnet/devnetNetwork.ts'
import { portSettings, readSettings } from '../devnet/settings.ts'
import { installedDist } from '../files/installedDist.ts'
import { formatRows } from './formatRows.ts'
import { parseOptions } from './parseOptions.ts'
import { stopSignal } from './stopSignal.ts'

const { host, dapp } = portSettings

const help = `Usage: sparekey host [--port PORT] [--dapp-port PORT] [--config FILE]

Serves the host on loopback, with the headers that it needs on every response. Ctrl-C stops it. To offer it to
others, put an https proxy in front.

${formatRows([
  ['--port PORT', `The host's port (${host.setting}, or ${host.fallback}). A browser keeps one wallet for each`],
  ['--dapp-port PORT', `The sample dapp's port (${dapp.setting}, or ${dapp.fallback})`],
  ['--config FILE', 'JSON with any of the fields below. Whoever can open the host can read it'],
])}

${formatRows([
  ['networks', 'A list of { chainId, name, currency, nodeUrl, bundlerUrl } (the local devnet)'],
  ['hostUrl', 'Where users reach the host (http://localhost:PORT)'],
  ['sampleDappUrl', 'The dapp that opens first. If it is set, the sample dapp is not served'],
  ['socialLoginUrl', 'The signer window for social login (none)'],
])}`

const options = { port: { type: 'string' }, 'dapp-port': { type: 'string' }, config: { type: 'string' } } as const

export async function run(args: string[]): Promise<void> {
  const values = parseOptions(args, { command: 'host', help, options })
  if (!values) return
  const usual = readSettings(process.env).ports
  const ports = {
    host: readPort('--port', values.port) ?? usual.host,
    dapp: readPort('--dapp-port', values['dapp-port']) ?? usual.dapp,
  }
  const network = devnetNetwork(usual)
  const overrides = values.config === undefined ? {} : await readHostConfig(values.config, appConfig(ports, network))
  if (ports.host === ports.dapp && !overrides.sampleDappUrl) {
    throw new Error(`The host and the sample dapp both have port ${ports.host}; pass another with --dapp-port.`)
  }

  const signal = stopSignal()
  const apps = await startApps({ dist: installedDist, ports, network, overrides }).catch((cause) => {
    if (cause.syscall !== 'listen') throw cause
    const state = cause.code === 'EADDRINUSE' ? 'is in use' : `cannot be used (${cause.code})`
    const flag = cause.port === ports.host ? '--port' : '--dapp-port'
    throw new Error(`Port ${cause.port} ${state}; free it or pass another with ${flag}.`, { cause })
  })
  const { hostUrl, sampleDappUrl, networks } = apps.config
  const rows = formatRows([
    ['Host', overrides.hostUrl ? `${hostUrl}  (served on http://localhost:${ports.host})` : hostUrl],
    ['First dapp', sampleDappUrl],
    ...networks.map(({ name, chainId }): [string, string] => ['Network', `${name}  (chain ${chainId})`]),
  ])
  console.log(`${rows}\n\nReady`)

  if (!signal.aborted) await once(signal, 'abort')
  await apps.stop()
  console.log('Stopped.')
}

function readPort(flag: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined
  const port = Number(text)
  if (!/^\d+$/.test(text) || port < 1 || port > 65_535) throw new Error(`${flag} must be a port from 1 to 65535.`)
  return port
}
