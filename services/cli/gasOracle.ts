import { priceWindow } from '../../sdk/chain/blockPrices.ts'
import { portSettings } from '../devnet/settings.ts'
import { startGasOracle } from '../gasOracle/startGasOracle.ts'
import { formatRows } from './formatRows.ts'
import { parseOptions } from './parseOptions.ts'
import { readPlainNodeUrl } from './readUrl.ts'
import { readPort, readSeconds } from './readValues.ts'
import { serveUntilStopped } from './serveUntilStopped.ts'

const options = {
  'node-url': { type: 'string' },
  port: { type: 'string' },
  host: { type: 'string' },
  interval: { type: 'string', default: '1' },
} as const

const help = `Usage: sparekey gas-oracle [OPTIONS]

Says which gas price would have got into what share of the last ${priceWindow} blocks. GET / gives the percentiles as JSON,
and /?price=1.5 adds the share for that price, in nanoeth (gwei). A browser gets live charts. Ctrl-C stops it.

${formatRows([
  ['--node-url URL', "The chain's JSON-RPC node (or set ETHEREUM_URL, which other users cannot see)"],
  ['--port PORT', 'Or set SPAREKEY_GAS_ORACLE_PORT (4340)'],
  ['--host ADDRESS', 'Where to listen, such as 0.0.0.0 (loopback)'],
  ['--interval SECONDS', 'How often to ask the node for news (1)'],
])}`

export async function run(args: string[]): Promise<void> {
  const values = parseOptions(args, { command: 'gas-oracle', help, options })
  if (!values) return
  const settings = {
    nodeUrl: readPlainNodeUrl(values['node-url']),
    port: readPort(values.port, portSettings.gasOracle),
    host: values.host || undefined,
    intervalMs: readSeconds('--interval', values.interval, 0.01, 60) * 1000,
    warn: console.error,
  }
  await serveUntilStopped(
    settings.port,
    () => startGasOracle(settings),
    ({ url, chainId }) => formatRows([['Gas oracle', `${url}  (chain ${chainId})`]]),
  )
  // A request to a silent node would keep the process for ten seconds more.
  process.exit()
}
