import type { Influx } from '../monitor/influx/Influx.ts'
import { openInflux1 } from '../monitor/influx/openInflux1.ts'
import { openInflux2 } from '../monitor/influx/openInflux2.ts'
import { type MonitorOptions, runMonitor } from '../monitor/runMonitor.ts'
import { blameNode } from '../node/nodeFaults.ts'
import { formatRows } from './formatRows.ts'
import { parseOptions } from './parseOptions.ts'
import { readNodeUrl, readUrl } from './readUrl.ts'
import { readSeconds, readWhole } from './readValues.ts'
import { stopSignal } from './stopSignal.ts'
import { warnOnTerminal } from './warnOnTerminal.ts'

const help = `Usage: sparekey monitor --node-url URL --influx-url URL (--database NAME | --bucket NAME --org NAME) [OPTIONS]

Writes statistics of blocks, transactions and operations to InfluxDB. It goes on where it stopped, and removes what
a reorg undid. Its progress is kept in the database.

${formatRows([
  ['--node-url URL', "The chain's JSON-RPC node (or set ETHEREUM_URL)"],
  ['--influx-url URL', 'InfluxDB, such as http://localhost:8086 (or set INFLUX_URL)'],
  ['--database NAME', 'For InfluxDB 1.x: a database that exists (or set INFLUX_DATABASE)'],
  ['--bucket NAME', 'For InfluxDB 2.x: a bucket that exists (or set INFLUX_BUCKET)'],
  ['--org NAME', "For InfluxDB 2.x: the bucket's organization (or set INFLUX_ORG)"],
  ['--from-block NUMBER', 'The first block to write, also one before those of a past run (the latest)'],
  ['--replace-chain', "If the node has another chain with the same id, delete the old one's points"],
  ['--interval SECONDS', 'How often to ask the node (1)'],
])}

Credentials come from the environment: INFLUX_USERNAME and INFLUX_PASSWORD for 1.x, INFLUX_TOKEN for 2.x.`

const options = {
  'node-url': { type: 'string' },
  'influx-url': { type: 'string' },
  database: { type: 'string' },
  bucket: { type: 'string' },
  org: { type: 'string' },
  'from-block': { type: 'string' },
  'replace-chain': { type: 'boolean' },
  interval: { type: 'string' },
} as const

const PROGRESS_MS = 10_000

export async function run(args: string[]): Promise<void> {
  const values = parseOptions(args, { command: 'monitor', help, options })
  if (!values) return
  const nodeUrl = readNodeUrl(values['node-url'])
  const from = values['from-block']
  const fromBlock = from === undefined ? from : BigInt(readWhole('--from-block', from, 0, Number.MAX_SAFE_INTEGER))
  const intervalMs = readSeconds('--interval', values.interval ?? '1', 0.01, 3600) * 1000
  const influx = await openInflux(values)

  await runMonitor({
    nodeUrl,
    influx,
    fromBlock,
    replaceChain: values['replace-chain'],
    intervalMs,
    signal: stopSignal(),
    warn: warnOnTerminal(nodeUrl),
    onReady: ({ chainId, nextBlock }) =>
      console.log(`Writing chain ${chainId} to ${influx.name}. The next block is ${nextBlock}.\n\nReady`),
    onWritten: progressPrinter(),
  }).catch(blameNode(nodeUrl))
  console.log('Stopped.')
}

function openInflux(values: Partial<Record<'influx-url' | 'database' | 'bucket' | 'org', string>>): Promise<Influx> {
  const { env } = process
  const url = readUrl(values['influx-url'], { role: 'InfluxDB server', flag: '--influx-url', variable: 'INFLUX_URL' })
  const parsed = new URL(url)
  if (parsed.username || parsed.password || parsed.search) {
    throw new Error("InfluxDB's URL must hold no credentials and no query; see sparekey monitor --help.")
  }
  const flagged = values.database !== undefined || values.bucket !== undefined
  const { database, bucket } = flagged ? values : { database: env.INFLUX_DATABASE, bucket: env.INFLUX_BUCKET }
  if (database && !bucket) {
    const [username, password] = [env.INFLUX_USERNAME, env.INFLUX_PASSWORD]
    if (password && !username) throw new Error('INFLUX_PASSWORD is set, but INFLUX_USERNAME is not.')
    return openInflux1({ url, database, username, password })
  }
  if (database || !bucket) throw new Error('Pass either --database, for InfluxDB 1.x, or --bucket, for 2.x.')
  const [org, token] = [values.org ?? env.INFLUX_ORG, env.INFLUX_TOKEN?.trim()]
  if (!org) throw new Error("The bucket's organization was not named; pass --org or set INFLUX_ORG.")
  if (!token || /[^!-~]/.test(token)) throw new Error('Set INFLUX_TOKEN to a token that reads and writes the bucket.')
  return openInflux2({ url, org, bucket, token })
}

/** Tells of a backfill now and then, and of its end. Following the chain is silent. */
function progressPrinter(): MonitorOptions['onWritten'] {
  let printedAt = Date.now()
  let following = false
  return ({ first, last, complete }) => {
    if (complete ? following : Date.now() - printedAt < PROGRESS_MS) return
    const written = first <= last ? `Blocks ${first} to ${last} are written.` : 'No block is written yet.'
    console.log(complete ? `${written} Following the chain.` : written)
    printedAt = Date.now()
    following = complete
  }
}
