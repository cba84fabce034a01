import { socialLoginHelp } from '../apps/socialLoginSettings.ts'
import { type RunningDevnet, runDevnet } from '../devnet/runDevnet.ts'
import { portSettings, readSettings, type Settings } from '../devnet/settings.ts'
import { installedDist } from '../files/installedDist.ts'
import { formatRows } from './formatRows.ts'
import { parseOptions } from './parseOptions.ts'
import { stopSignal } from './stopSignal.ts'

const help = `Usage: sparekey devnet

Runs a local chain (anvil) with the EntryPoints and Sparekey's contracts, a bundler (Alto), a paymaster, an aggregator,
a gas oracle, the host and the sample dapp, all on loopback. Ctrl-C stops them. The chain is kept for the next start.

Settings, from the environment:
${formatRows([
  ['SPAREKEY_HOME', "Where the chain and the services' books are kept (.sparekey)"],
  ...Object.values(portSettings).map(({ setting, server, fallback }): [string, string] => [
    setting,
    `The port of ${server} (${fallback})`,
  ]),
  ['SPAREKEY_PAYMASTER_ADMIN_PASSWORD', "The password of the paymaster's admin page (a new one at each start)"],
  ...socialLoginHelp,
])}`

type Apps = { dist: string; build?(): Promise<void>; buildSocialLogin?(): Promise<string> }

export async function run(args: string[], apps: Apps = { dist: installedDist }): Promise<void> {
  if (!parseOptions(args, { command: 'devnet', help, options: {} })) return
  const settings = readSettings(process.env)
  await runDevnet({
    ...settings,
    ...apps,
    signal: stopSignal(),
    onReady: (devnet) => console.log(`\n${describe(devnet, settings)}\n\nReady`),
    warn: console.error,
  })
  console.log('Stopped.')
}

function describe(devnet: RunningDevnet, settings: Settings): string {
  const { config, contracts, extensionPath, adminPassword, gasOracleUrl } = devnet
  const password = settings.adminPassword ? 'SPAREKEY_PAYMASTER_ADMIN_PASSWORD' : `the password ${adminPassword}`
  const [{ nodeUrl, bundlerUrl, paymaster, aggregatorUrl, chainId }] = config.networks
  return formatRows([
    ['Host', `${config.hostUrl}  (open this)`],
    ['Sample dapp', config.sampleDappUrl],
    ...(config.socialLoginUrl ? [['Social login', config.socialLoginUrl] as [string, string]] : []),
    ['Extension', `${extensionPath}  (load it unpacked)`],
    ['Node', `${nodeUrl}  (chain ${chainId})`],
    ['Bundler', bundlerUrl],
    ['Paymaster', `${paymaster?.url}`],
    ['Admin page', `${paymaster?.url}/admin  (log in with ${password})`],
    ['Aggregator', `${aggregatorUrl}`],
    ['Gas oracle', gasOracleUrl],
    ['Factory', contracts.factory],
    ['State', settings.home],
  ])
}
