// Account abstraction in three lessons, on an account with no owner: contracts/examples/Whiteboard.sol.
// Never give it real money. It pays for anyone's operation, at any price.
import { JsonRpcProvider } from 'ethers'
import { defineContract, deployDeterministic, drawTestFunds, fetchConfig, formatAmount } from 'sparekey/chain'
import {
  explainOperationError,
  getDeposit,
  getNonce,
  openRoute,
  prepareOperation,
  sendOperation,
  waitForOperation,
} from 'sparekey/userop'
import { whiteboardAbi, whiteboardBytecode } from './contracts.generated.ts'

const [network] = (await fetchConfig(process.env.CONFIG_URL ?? 'http://localhost:49304/config.json')).networks
const route = await openRoute(network, '0.8')
const { node, bundler, version } = route

const provider = new JsonRpcProvider(network.nodeUrl)
const sender = await deployDeterministic(await provider.getSigner(), {
  salt: `0x${'00'.repeat(32)}`,
  creationCode: whiteboardBytecode,
})
await drawTestFunds(node, network, sender)
const whiteboard = defineContract(whiteboardAbi)

async function show(): Promise<void> {
  const message = await whiteboard.read(node, sender, 'message', [])
  const nonce = await getNonce(node, version, sender)
  // What a fee does not use is refunded to the account's deposit at the EntryPoint.
  const funds = (await node.getBalance(sender)) + (await getDeposit(node, version, sender))
  console.log(`   message ${JSON.stringify(message)}, nonce ${nonce}, funds ${formatAmount(funds)} ETH\n`)
}

console.log(`The Whiteboard is ${sender}.`)
await show()

console.log('1. The account decides what is valid. This one asks for no signature, and pays the fee itself.')
const callData = whiteboard.encodeCall('write', [process.argv.slice(2).join(' ') || 'Hello, world'])
const operation = await prepareOperation(route, { sender, callData, stubSignature: '0x' })
const written = await waitForOperation(route, await sendOperation(route, operation))
console.log(`   success ${written.success}, fee ${formatAmount(written.actualGasCost)} ETH`)
await show()

console.log('2. A replay is refused, and costs nothing. The EntryPoint takes each nonce once.')
// Straight to the bundler: `sendOperation` is safe to repeat, and would answer with the hash of the one that landed.
const answer = await bundler.send(operation, version).then(() => 'Accepted.', explainOperationError)
console.log(`   ${answer}`)
await show()

console.log('3. A call that fails after validation still pays, and uses its nonce.')
// An estimate would see the failure coming, so this keeps the first operation's gas limits.
const empty = { ...operation, nonce: operation.nonce + 1n, callData: whiteboard.encodeCall('write', ['']) }
const failed = await waitForOperation(route, await sendOperation(route, empty))
const reason = whiteboard.describeRevert(failed.revertData ?? '0x')
console.log(`   success ${failed.success} (${reason}), fee ${formatAmount(failed.actualGasCost)} ETH`)
await show()
