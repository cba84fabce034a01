import { type Address, createNodeClient, formatAmount } from '../../sdk/chain/index.ts'
import type { EntryPointVersion } from '../../sdk/userop/index.ts'
import { deployToNode } from '../deploy/deployToNode.ts'
import { findKey, readKey } from '../deploy/readKey.ts'
import { blameNode } from '../node/nodeFaults.ts'
import { deployPaymaster } from '../paymaster/chain/deployPaymaster.ts'
import { inspectChain } from '../paymaster/chain/inspectChain.ts'
import { readFunds } from '../paymaster/chain/readFunds.ts'
import { formatRows } from './formatRows.ts'
import { parseOptions } from './parseOptions.ts'
import { ownerKeySetting, requireTwoKeys, signerKeySetting } from './paymasterSettings.ts'
import { readNodeUrl } from './readUrl.ts'
import { readAddress, readCoins, readWhole } from './readValues.ts'

const help = `Usage: sparekey paymaster deploy --signer ADDRESS --deposit AMOUNT --stake AMOUNT [OPTIONS]

Deploys the paymaster's contract, and fills its deposit and its stake up at each EntryPoint. What is already there
is skipped. The owner key pays, and alone can withdraw. The address follows from the owner and the signer.

${formatRows([
  ['--node-url URL', "The chain's JSON-RPC node (or set ETHEREUM_URL)"],
  ['--owner-key-file FILE', `A file that holds a private key in hex (or set ${ownerKeySetting.variable})`],
  ['--signer ADDRESS', `The address of the key that will sign quotes (or set ${signerKeySetting.variable})`],
  ['--deposit AMOUNT', 'Of the coin, at each EntryPoint. It pays for gas (0)'],
  ['--stake AMOUNT', 'Of the coin, at each EntryPoint. Bundlers refuse a paymaster without the stake they ask (0)'],
  ['--unstake-delay SECONDS', 'How long an unlocked stake waits (86400)'],
  ['--entry-point VERSION', '0.6, 0.7 or 0.8. Repeat it for several (all that the chain has)'],
  ['--json', 'Print one JSON object'],
])}`

const options = {
  'node-url': { type: 'string' },
  'owner-key-file': { type: 'string' },
  signer: { type: 'string' },
  deposit: { type: 'string', default: '0' },
  stake: { type: 'string', default: '0' },
  'unstake-delay': { type: 'string', default: '86400' },
  'entry-point': { type: 'string', multiple: true },
  json: { type: 'boolean' },
} as const

export async function run(args: string[]): Promise<void> {
  const values = parseOptions(args, { command: 'paymaster deploy', help, options })
  if (!values) return
  const nodeUrl = readNodeUrl(values['node-url'])
  const ownerKey = await readKey(values['owner-key-file'], ownerKeySetting)
  const owner = ownerKey.address as Address
  const signer = await readSigner(values.signer)
  requireTwoKeys(signer, owner)
  const amounts = {
    deposit: readCoins('--deposit', values.deposit),
    stake: readCoins('--stake', values.stake),
    unstakeDelaySeconds: readWhole('--unstake-delay', values['unstake-delay'], 1, 365 * 86_400),
  }

  const node = createNodeClient(nodeUrl)
  const chain = await inspectChain(node, { signer, owner }).catch(blameNode(nodeUrl))
  const versions = [...new Set(values['entry-point'] ?? chain.versions)] as EntryPointVersion[]
  if (!versions.every((version) => chain.versions.includes(version))) {
    throw new Error(`--entry-point must be one that chain ${chain.chainId} has: ${chain.versions.join(', ')}.`)
  }
  const { chainId, deployed: paymaster } = await deployToNode(nodeUrl, ownerKey, {
    deploy: (connected) => deployPaymaster(connected, { signer, versions, ...amounts }),
    costs: 'the deposits, the stakes and gas',
  })

  if (values.json) return console.log(JSON.stringify({ chainId, paymaster, owner, signer, versions }))
  const funds = await readFunds({ node, paymaster, versions }).catch(blameNode(nodeUrl))
  const rows = formatRows([
    ['Paymaster', paymaster],
    ['Owner', owner],
    ['Signer', signer],
    ...funds.map(({ version, deposit, stake }): [string, string] => [
      `EntryPoint v${version}`,
      `deposit ${formatAmount(deposit)}, stake ${formatAmount(stake)}`,
    ]),
  ])
  console.log(
    `On chain ${chainId}:\n${rows}\n\nServe it with: sparekey paymaster --address ${paymaster} --signer-key-file FILE`,
  )
}

async function readSigner(given: string | undefined): Promise<Address> {
  if (given !== undefined) return readAddress('--signer', given)
  const key = await findKey(undefined, signerKeySetting)
  if (!key) throw new Error(`No signer was named; pass --signer or set ${signerKeySetting.variable}.`)
  return key.address as Address
}
