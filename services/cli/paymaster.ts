import { join } from 'node:path'
import { findKey, readKey } from '../deploy/readKey.ts'
import { portSettings, readHome } from '../devnet/settings.ts'
import { readTextFile } from '../files/readTextFile.ts'
import { blameNode } from '../node/nodeFaults.ts'
import type { DatabaseLocation } from '../paymaster/database/index.ts'
import { type Policy, parsePolicy } from '../paymaster/policy/policySchema.ts'
import { defaultRateLimits } from '../paymaster/rpc/rateLimits.ts'
import { type PaymasterOptions, type RunningPaymaster, startPaymaster } from '../paymaster/startPaymaster.ts'
import { formatRows } from './formatRows.ts'
import { parseOptions } from './parseOptions.ts'
import { run as deploy } from './paymasterDeploy.ts'
import { ownerKeySetting, requireTwoKeys, signerKeySetting } from './paymasterSettings.ts'
import { readNodeUrl, readUrl } from './readUrl.ts'
import { readAddress, readCoins, readPort, readSeconds, readWhole } from './readValues.ts'
import { serveUntilStopped } from './serveUntilStopped.ts'
import { warnOnTerminal } from './warnOnTerminal.ts'

const help = `Usage: sparekey paymaster --address ADDRESS [OPTIONS]
       sparekey paymaster deploy --help

Sponsors operations, or takes their fees in tokens, under the policies set on its admin page. It speaks ERC-7677
and NERO's and Startale's dialects, and serves /admin, /health and /metrics. Ctrl-C stops it.

${formatRows([
  ['--address ADDRESS', "The paymaster's contract (or set SPAREKEY_PAYMASTER_ADDRESS)"],
  ['--node-url URL', "The chain's JSON-RPC node (or set ETHEREUM_URL)"],
  ['--bundler-url URL', 'For clients that ask the paymaster to estimate gas (or set SPAREKEY_BUNDLER_URL)'],
  ['--signer-key-file FILE', `The private key, in hex, that signs quotes (or set ${signerKeySetting.variable})`],
  ['--owner-key-file FILE', `Optional. Lets the admin page move funds (or set ${ownerKeySetting.variable})`],
  ['--open-policy FILE', 'A policy, in JSON, for requests that name no key and no policy'],
  ['--port PORT', 'Or set SPAREKEY_PAYMASTER_PORT (4338)'],
  ['--host ADDRESS', 'Where to listen, such as 0.0.0.0 (loopback)'],
  ['--proxies COUNT', 'How many reverse proxies before it add to X-Forwarded-For (0)'],
  ['--admin-origin URL', 'Where browsers reach the admin page, if under a domain name. Repeat it for several'],
  ['--key-limit COUNT', `Requests a minute for each API key; 0 is no limit (${defaultRateLimits.key})`],
  ['--policy-limit COUNT', `The same for each policy, without a key (${defaultRateLimits.policy})`],
  ['--client-limit COUNT', `The same for each client address, without a key (${defaultRateLimits.client})`],
  ['--low-balance AMOUNT', 'A deposit below this much of the coin is warned of (0.05)'],
  ['--currency SYMBOL', "The coin's symbol (ETH)"],
  ['--interval SECONDS', 'How often to ask the node for new blocks (2)'],
])}

From the environment only:
${formatRows([
  ['SPAREKEY_PAYMASTER_ADMIN_PASSWORD', 'Replaces the admin password. The first start draws one otherwise'],
  ['SPAREKEY_PAYMASTER_METRICS_TOKEN', 'A bearer token for /metrics, which otherwise serves only this machine'],
  ['DATABASE_URL', 'PostgreSQL, which several replicas can share'],
  ['SPAREKEY_HOME', 'Without that, the database is in its folder paymaster (.sparekey)'],
])}`

const options = {
  address: { type: 'string' },
  'node-url': { type: 'string' },
  'bundler-url': { type: 'string' },
  'signer-key-file': { type: 'string' },
  'owner-key-file': { type: 'string' },
  'open-policy': { type: 'string' },
  port: { type: 'string' },
  host: { type: 'string' },
  proxies: { type: 'string', default: '0' },
  'admin-origin': { type: 'string', multiple: true },
  'key-limit': { type: 'string', default: `${defaultRateLimits.key}` },
  'policy-limit': { type: 'string', default: `${defaultRateLimits.policy}` },
  'client-limit': { type: 'string', default: `${defaultRateLimits.client}` },
  'low-balance': { type: 'string' },
  currency: { type: 'string' },
  interval: { type: 'string', default: '2' },
} as const

const bundlerSetting = { role: 'bundler', flag: '--bundler-url', variable: 'SPAREKEY_BUNDLER_URL' }

export async function run(args: string[]): Promise<void> {
  if (args[0] === 'deploy') return deploy(args.slice(1))
  const settings = await readSettings(args)
  if (!settings) return
  await serveUntilStopped(
    settings.port,
    () => startPaymaster(settings).catch(blameNode(settings.nodeUrl)),
    (service) => describe(service, settings),
  )
}

async function readSettings(args: string[]): Promise<PaymasterOptions | undefined> {
  const values = parseOptions(args, { command: 'paymaster', help, options })
  if (!values) return undefined
  const { env } = process
  const nodeUrl = readNodeUrl(values['node-url'])
  const address = values.address ?? env.SPAREKEY_PAYMASTER_ADDRESS
  if (!address) {
    throw new Error('No contract was named; pass --address with the one that sparekey paymaster deploy prints.')
  }
  const signerKey = await readKey(values['signer-key-file'], signerKeySetting)
  const ownerKey = await findKey(values['owner-key-file'], ownerKeySetting)
  requireTwoKeys(signerKey.address, ownerKey?.address)
  const seconds = readSeconds('--interval', values.interval, 0.01, 60)
  const limit = (name: 'key' | 'policy' | 'client'): number =>
    readWhole(`--${name}-limit`, values[`${name}-limit`], 0, 1_000_000_000)
  const hasBundler = values['bundler-url'] ?? env.SPAREKEY_BUNDLER_URL
  const bundlerUrl = hasBundler ? readUrl(values['bundler-url'], bundlerSetting) : undefined
  const [policyFile, lowBalance] = [values['open-policy'], values['low-balance']]

  return {
    nodeUrl,
    bundlerUrl,
    paymaster: readAddress(values.address ? '--address' : 'SPAREKEY_PAYMASTER_ADDRESS', address),
    signerKey,
    ownerKey,
    database: readDatabase(env),
    port: readPort(values.port, portSettings.paymaster),
    host: values.host || undefined,
    openPolicy: policyFile === undefined ? undefined : { rules: await readPolicy(policyFile) },
    admin: { password: env.SPAREKEY_PAYMASTER_ADMIN_PASSWORD || undefined, origins: values['admin-origin'] },
    metricsToken: env.SPAREKEY_PAYMASTER_METRICS_TOKEN || undefined,
    rateLimits: { key: limit('key'), policy: limit('policy'), client: limit('client') },
    proxies: readWhole('--proxies', values.proxies, 0, 10),
    currency: values.currency,
    lowBalanceWei: lowBalance === undefined ? undefined : readCoins('--low-balance', lowBalance),
    intervalMs: seconds * 1000,
    warn: warnOnTerminal(nodeUrl, bundlerUrl),
  }
}

function readDatabase(env: NodeJS.ProcessEnv): DatabaseLocation {
  const url = env.DATABASE_URL
  if (!url) return { folder: join(readHome(env), 'paymaster') }
  if (!/^postgres(ql)?:\/\//.test(url)) throw new Error('DATABASE_URL must begin with postgres://.')
  return { url }
}

async function readPolicy(path: string): Promise<Policy> {
  const text = await readTextFile(path)
  try {
    return parsePolicy(JSON.parse(text))
  } catch (cause) {
    // A parser's message quotes the text, which may hold the callback's key.
    throw new Error(cause instanceof SyntaxError ? `${path} is not JSON.` : `${path}: ${(cause as Error).message}`)
  }
}

function describe(service: RunningPaymaster, { signerKey, database }: PaymasterOptions): string {
  const { url, address, chainId, versions, generatedPassword } = service
  return formatRows([
    ['Paymaster', url],
    ['Admin page', `${url}/admin`],
    [
      'Password',
      generatedPassword ? `${generatedPassword}  (shown only now)` : 'as set, or set SPAREKEY_PAYMASTER_ADMIN_PASSWORD',
    ],
    ['Contract', `${address}  (chain ${chainId}, EntryPoint v${versions.join(', v')})`],
    ['Signer', signerKey.address],
    ['Database', 'folder' in database ? database.folder : 'PostgreSQL'],
  ])
}
