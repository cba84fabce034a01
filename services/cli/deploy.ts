import { deploySparekey } from '../deploy/deploySparekey.ts'
import { deployToNode } from '../deploy/deployToNode.ts'
import { readKey } from '../deploy/readKey.ts'
import { formatRows } from './formatRows.ts'
import { parseOptions } from './parseOptions.ts'
import { readNodeUrl } from './readUrl.ts'

const help = `Usage: sparekey deploy [--node-url URL] [--key-file FILE] [--json]

Deploys the account's contracts, the aggregator's and the notary, and prints their addresses, which are the same on
every chain. What is already there is skipped. The key only pays for gas, and gains no power over the contracts.

${formatRows([
  ['--node-url URL', "The chain's JSON-RPC node (or set ETHEREUM_URL)"],
  ['--key-file FILE', 'A file that holds a private key in hex (or set SPAREKEY_DEPLOYER_KEY to the key)'],
  ['--json', 'Print one JSON object'],
])}`

const options = { 'node-url': { type: 'string' }, 'key-file': { type: 'string' }, json: { type: 'boolean' } } as const

export async function run(args: string[]): Promise<void> {
  const values = parseOptions(args, { command: 'deploy', help, options })
  if (!values) return
  const nodeUrl = readNodeUrl(values['node-url'])

  const key = await readKey(values['key-file'], { role: 'key', flag: '--key-file', variable: 'SPAREKEY_DEPLOYER_KEY' })
  const { chainId, deployed: contracts } = await deployToNode(nodeUrl, key, { deploy: deploySparekey, costs: 'gas' })
  if (values.json) console.log(JSON.stringify({ chainId, ...contracts }))
  else console.log(`On chain ${chainId}:\n${formatRows(Object.entries(contracts))}`)
}
