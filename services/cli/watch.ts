import { randomUUID } from 'node:crypto'
import { join, resolve } from 'node:path'
import { type Address, parseAddress } from '../../sdk/chain/index.ts'
import { readHome } from '../devnet/settings.ts'
import { blameNode } from '../node/nodeFaults.ts'
import { postMessage } from '../watch/postMessage.ts'
import { runWatch } from '../watch/runWatch.ts'
import { formatRows } from './formatRows.ts'
import { parseOptions } from './parseOptions.ts'
import { readNodeUrl, readUrl } from './readUrl.ts'
import { readSeconds } from './readValues.ts'
import { stopSignal } from './stopSignal.ts'
import { warnOnTerminal } from './warnOnTerminal.ts'

const help = `Usage: sparekey watch --account ADDRESS... [--webhook URL] [--node-url URL] [--state FILE] [--interval SECONDS]

Posts JSON to a webhook when a recovery starts or ends, the owner changes, or recoverers change. It goes on where
it stopped, and retracts what a reorg undid. A message may come twice, with the same id.

${formatRows([
  ['--account ADDRESS', 'An account, deployed or not. Repeat it, or separate several with commas'],
  ['--webhook URL', 'Where to post (or set SPAREKEY_WEBHOOK_URL, which other users cannot see)'],
  ['--node-url URL', "The chain's JSON-RPC node (or set ETHEREUM_URL)"],
  ['--state FILE', 'Where progress is kept, one file for each chain (watch.json in SPAREKEY_HOME or .sparekey)'],
  ['--interval SECONDS', 'How often to ask the node (5)'],
  ['--test', 'Only post one message, to see that the webhook works'],
])}

With SPAREKEY_WEBHOOK_SECRET set, the header Sparekey-Signature holds the body's HMAC-SHA256.`

const options = {
  account: { type: 'string', multiple: true },
  webhook: { type: 'string' },
  'node-url': { type: 'string' },
  state: { type: 'string' },
  interval: { type: 'string' },
  test: { type: 'boolean' },
} as const

export async function run(args: string[]): Promise<void> {
  const values = parseOptions(args, { command: 'watch', help, options })
  if (!values) return
  const url = readUrl(values.webhook, { role: 'webhook', flag: '--webhook', variable: 'SPAREKEY_WEBHOOK_URL' })
  const webhook = { url, secret: process.env.SPAREKEY_WEBHOOK_SECRET }
  if (values.test) {
    await postMessage(webhook, { id: randomUUID(), type: 'test', text: 'This is a test message from sparekey watch.' })
    return console.log('The webhook accepted a test message.')
  }

  const addresses = readAddresses(values.account ?? [])
  const nodeUrl = readNodeUrl(values['node-url'])
  const statePath = resolve(values.state || join(readHome(process.env), 'watch.json'))
  const seconds = readSeconds('--interval', values.interval ?? '5', 0.01, 3600)

  await runWatch({
    nodeUrl,
    addresses,
    webhook,
    statePath,
    intervalMs: seconds * 1000,
    signal: stopSignal(),
    warn: warnOnTerminal(nodeUrl),
    onDelivered: ({ text }) => console.log(`Sent: ${text}`),
    onReady({ chainId, undeployed }) {
      const rows = formatRows([
        ...addresses.map((address): [string, string] => [
          'Account',
          undeployed.includes(address) ? `${address}  (not deployed on this chain yet)` : address,
        ]),
        ['Messages', webhook.secret ? 'signed' : 'not signed'],
        ['State', statePath],
      ])
      console.log(`Watching chain ${chainId}:\n${rows}\n\nReady`)
    },
  }).catch(blameNode(nodeUrl))
  console.log('Stopped.')
}

function readAddresses(lists: string[]): Address[] {
  if (lists.length === 0) throw new Error('No account was named; pass --account with its address.')
  const addresses = lists
    .flatMap((list) => list.split(','))
    .map((text, index) => {
      try {
        return parseAddress(text)
      } catch (cause) {
        // What is not shaped like an address is not repeated: it may be a key.
        const sentence = (cause as Error).cause
          ? `The checksum of ${text.trim()} is wrong; check it for a typing mistake.`
          : `Account ${index + 1} is not an address, which is 0x and 40 hex digits.`
        throw new Error(sentence, { cause })
      }
    })
  return [...new Set(addresses)]
}
