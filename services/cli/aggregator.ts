import { join } from 'node:path'
import type { Hex } from '../../sdk/chain/index.ts'
import { keyFromPrivateKey } from '../../sdk/keys/index.ts'
import { defaultRules } from '../aggregator/context.ts'
import { maxBundleSize } from '../aggregator/gas.ts'
import {
  type AggregatorOptions,
  defaultClientLimit,
  type RunningAggregator,
  startAggregator,
} from '../aggregator/startAggregator.ts'
import { readKey } from '../deploy/readKey.ts'
import { portSettings, readHome } from '../devnet/settings.ts'
import { blameNode } from '../node/nodeFaults.ts'
import { formatRows } from './formatRows.ts'
import { parseOptions } from './parseOptions.ts'
import { readPlainNodeUrl } from './readUrl.ts'
import { readAddress, readPort, readSeconds, readWhole } from './readValues.ts'
import { serveUntilStopped } from './serveUntilStopped.ts'
import { warnOnTerminal } from './warnOnTerminal.ts'

const keySetting = { role: 'key', flag: '--key-file', variable: 'SPAREKEY_AGGREGATOR_KEY' }

const options = {
  'node-url': { type: 'string' },
  'key-file': { type: 'string' },
  port: { type: 'string' },
  host: { type: 'string' },
  proxies: { type: 'string', default: '0' },
  'bundle-size': { type: 'string', default: `${defaultRules.bundleSize}` },
  'max-age': { type: 'string', default: `${defaultRules.maxAgeMs / 1000}` },
  'shared-by': { type: 'string', default: `${defaultRules.sharedBy}` },
  register: { type: 'boolean', default: false },
  paymaster: { type: 'string', multiple: true },
  'max-pool': { type: 'string', default: `${defaultRules.maxPool}` },
  'max-per-sender': { type: 'string', default: `${defaultRules.maxPerSender}` },
  'client-limit': { type: 'string', default: `${defaultClientLimit}` },
  'stuck-after': { type: 'string', default: `${defaultRules.stuckAfterMs / 1000}` },
  interval: { type: 'string', default: '1' },
} as const

const help = `Usage: sparekey aggregator [OPTIONS]

Bundles the operations of Sparekey accounts with BLS keys under one signature, and compresses them. It speaks
ERC-7769, and serves /health. Ctrl-C stops it. What it has accepted is kept for the next start.

${formatRows([
  ['--node-url URL', "The chain's JSON-RPC node (or set ETHEREUM_URL)"],
  ['--key-file FILE', `A funded private key, in hex, that nothing else uses (or set ${keySetting.variable})`],
  ['--port PORT', 'Or set SPAREKEY_AGGREGATOR_PORT (4339)'],
  ['--host ADDRESS', 'Where to listen, such as 0.0.0.0 (loopback)'],
  ['--proxies COUNT', 'How many reverse proxies before it add to X-Forwarded-For (0)'],
  ['--bundle-size COUNT', `A bundle leaves once this many operations wait (${options['bundle-size'].default})`],
  ['--max-age SECONDS', `Or once one has waited this long (${options['max-age'].default})`],
  ['--shared-by COUNT', "Quotes split a bundle's own cost among this many; a smaller bundle waits until it pays (1)"],
  ['--register', 'Spend the surplus on registering the keys and addresses of senders who return'],
  ['--paymaster ADDRESS', 'A Sparekey paymaster whose operator you trust. Repeat it for several'],
  ['--max-pool COUNT', `How many operations may wait (${options['max-pool'].default})`],
  ['--max-per-sender COUNT', `How many of one account's (${options['max-per-sender'].default})`],
  ['--client-limit COUNT', `Requests a minute for each client address; 0 is no limit (${defaultClientLimit})`],
  ['--stuck-after SECONDS', `When a transaction that has not landed is replaced (${options['stuck-after'].default})`],
  ['--interval SECONDS', 'How often to ask the node for news (1)'],
])}

The pool is in the folder aggregator of SPAREKEY_HOME (.sparekey).`

export async function run(args: string[]): Promise<void> {
  const settings = await readSettings(args)
  if (!settings) return
  await serveUntilStopped(
    settings.port,
    () => startAggregator(settings).catch(blameNode(settings.nodeUrl)),
    (service) => describe(service, settings),
  )
}

async function readSettings(args: string[]): Promise<AggregatorOptions | undefined> {
  const values = parseOptions(args, { command: 'aggregator', help, options })
  if (!values) return undefined
  const nodeUrl = readPlainNodeUrl(values['node-url'])
  const { privateKey } = await readKey(values['key-file'], keySetting)
  const maxPool = readWhole('--max-pool', values['max-pool'], 1, 10_000)
  const bundleSize = readWhole('--bundle-size', values['bundle-size'], 1, maxBundleSize)
  return {
    nodeUrl,
    key: keyFromPrivateKey(privateKey as Hex),
    folder: join(readHome(process.env), 'aggregator'),
    port: readPort(values.port, portSettings.aggregator),
    host: values.host || undefined,
    proxies: readWhole('--proxies', values.proxies, 0, 10),
    bundleSize,
    maxAgeMs: readSeconds('--max-age', values['max-age'], 0, 3600) * 1000,
    sharedBy: readWhole('--shared-by', values['shared-by'], 1, Math.min(bundleSize, maxPool)),
    register: values.register,
    paymasters: values.paymaster?.map((text) => readAddress('--paymaster', text)) ?? [],
    maxPool,
    maxPerSender: readWhole('--max-per-sender', values['max-per-sender'], 1, 16),
    clientLimit: readWhole('--client-limit', values['client-limit'], 0, 1_000_000_000),
    stuckAfterMs: readSeconds('--stuck-after', values['stuck-after'], 0.1, 3600) * 1000,
    intervalMs: readSeconds('--interval', values.interval, 0.01, 60) * 1000,
    warn: warnOnTerminal(nodeUrl),
  }
}

function describe({ url, address, chainId, versions }: RunningAggregator, { folder }: AggregatorOptions): string {
  return formatRows([
    ['Aggregator', `${url}  (chain ${chainId}, EntryPoint v${versions.join(', v')})`],
    ['Key', address],
    ['Pool', folder],
  ])
}
