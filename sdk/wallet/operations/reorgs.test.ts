import * as v from 'valibot'
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest'
import { controlBundler, heldOperations } from '../../../test/bundlerControl.ts'
import { startTestDevnet } from '../../../test/devnet.ts'
import { fundedEngine } from '../../../test/engine.ts'
import { payment, refuse, states, until, wiredEngine } from '../../../test/wiredEngine.ts'
import { createNodeClient } from '../../chain/index.ts'
import { createRpc } from '../../chain/rpc.ts'

let devnet
let node
beforeAll(async () => {
  devnet = await startTestDevnet()
  node = createNodeClient(devnet.nodeUrl)
})
afterEach(() => alto('setBundlingMode', 'auto'))
afterAll(() => devnet.stop())

const anvil = (method, ...params) => node.rpc(method, params, v.unknown())
const alto = (...call) => controlBundler(devnet, ...call)
const paid = ({ to }) => node.getBalance(to)
const wired = (options) => wiredEngine(devnet, options)

async function reorganise(snapshot) {
  await devnet.stopBundler()
  await anvil('evm_revert', snapshot)
  await anvil('anvil_mine', 6)
  await devnet.startBundler()
}

test('a reorg takes a status back, and the same operation lands again', async () => {
  const wallet = await wired()
  const transaction = payment()
  const snapshot = await anvil('evm_snapshot')
  const batch = { version: '2.0.0', id: 'order', chainId: '0x7a69', calls: [transaction] }
  const status = async () => wallet.page.request('wallet_getCallsStatus', ['order'])
  await Promise.all([wallet.page.request('wallet_sendCalls', [batch]), wallet.approve()])
  const [{ transactionHash, blockNumber }] = await until(async () => (await status()).receipts)

  // A node that is a block behind for a moment is no reorg.
  let hasLagged = false
  wallet.wire.node = ({ method, params }, response) => {
    if (method !== 'eth_getBlockByNumber' || params[0] !== blockNumber || hasLagged) return
    hasLagged = true
    response.end('{"result":null}')
  }
  await wallet.commands.checkAccounts()
  expect([hasLagged, states(wallet)[0]]).toEqual([true, 'confirmed'])

  await anvil('evm_revert', snapshot)
  await anvil('anvil_mine', 2)
  await alto('setBundlingMode', 'manual')
  await wallet.commands.checkAccounts()
  expect([states(wallet)[0], (await status()).status]).toEqual(['pending', 100])
  expect(await wallet.page.request('eth_getTransactionReceipt', [transactionHash])).toBeNull()

  // Alto keeps its executor's nonce and its receipts, which the reorg has made wrong.
  await devnet.startBundler()
  await until(async () => (await status()).status === 200)
  expect(await wallet.page.request('eth_getTransactionReceipt', [transactionHash])).toMatchObject({ status: '0x1' })
  expect([await paid(transaction), wallet.signed()]).toEqual([1n, 1])

  await anvil('anvil_mine', 100)
  await wallet.commands.checkAccounts()
  expect(wallet.state.value.activity[0].outcome).toMatchObject({ state: 'confirmed', final: true })
})

test('a reorg that the wallet has yet to see costs no confirmed payment its nonce, nor its turn', async () => {
  const wallet = await wired({ deployed: false })
  const payments = [payment(), payment(), payment()]
  const snapshot = await anvil('evm_snapshot')
  await Promise.all([wallet.send(payments[0]), wallet.approve()])
  // The second is passed on and yet refused, as when a request is duplicated and its first copy has landed.
  wallet.wire.bundler = async ({ method, params }, response) => {
    if (method === 'eth_getUserOperationByHash') return response.end('{"result":null}')
    if (method !== 'eth_sendUserOperation') return
    await createRpc({ url: devnet.bundlerUrl, role: 'bundler' })(method, params, v.unknown())
    await until(() => paid(payments[1]))
    refuse(response, -32500, 'AA25 invalid account nonce')
  }
  await Promise.all([wallet.send(payments[1]), wallet.approve()])
  // The reorg may have undone what funds the account, too.
  let refusals = 1
  wallet.wire.bundler = ({ method }, response) =>
    method === 'eth_sendUserOperation' && refusals-- > 0 && refuse(response, -32500, "AA21 didn't pay prefund")
  wallet.sent.length = 0
  await reorganise(snapshot)
  await alto('setBundlingMode', 'manual')

  const sending = wallet.send(payments[2])
  const price = () => wallet.state.value.approvals[0]?.price.state
  await until(() => price() && price() !== 'preparing')
  expect([price(), states(wallet)]).toEqual(['waiting', ['pending', 'pending']])

  // A refusal of the second would only say that the first has not created the account again.
  await until(
    () => states(wallet)[0] !== 'pending' || wallet.state.value.activity[0].outcome.reason.includes('earlier'),
  )
  await until(async () => (await heldOperations(devnet)).length > 0 || states(wallet)[1] !== 'pending')
  expect(states(wallet)).toEqual(['pending', 'pending'])
  expect(wallet.sent.map(({ nonce }) => nonce)).not.toContain('0x1')
  await alto('setBundlingMode', 'auto')
  await until(() => states(wallet).every((state) => state === 'confirmed'))
  await Promise.all([sending, wallet.approve()])
  expect(await Promise.all(payments.map(paid))).toEqual([1n, 1n, 1n])
})

test('an undone operation that is given up holds up neither the next request nor, after that, its successor', async () => {
  const wallet = await wired({ deployed: false })
  const [old, successor, next] = [payment(), payment(), payment()]
  const snapshot = await anvil('evm_snapshot')
  for (const early of [old, successor]) await Promise.all([wallet.send(early), wallet.approve()])
  await wallet.store.update('activity', (record) => {
    record.data[1].attempts[0].sentAt = 0
    return record
  })
  await reorganise(snapshot)
  await wallet.commands.checkAccounts()
  await until(() => states(wallet).join() === 'pending,refused')

  await Promise.all([wallet.send(next), wallet.approve()])
  await until(() => paid(successor))
  expect(await Promise.all([old, next].map(paid))).toEqual([0n, 1n])
})

test('an undone operation that another signer completed is not offered without its signature', async () => {
  const wallet = await wired()
  const signer = await fundedEngine({ networks: [devnet.network], phrase: wallet.phrase })
  const transaction = payment()
  const snapshot = await anvil('evm_snapshot')
  const sending = wallet.send(transaction)
  const { id, price } = await wallet.approval()
  await wallet.commands.share(id)
  await signer.commands.sendRequest(price.request, await signer.commands.signRequest(price.request, price.signer.id))
  await wallet.commands.checkAccounts()
  await sending
  await reorganise(snapshot)
  await wallet.commands.checkAccounts()
  await until(
    () => wallet.sent.length > 0 || wallet.state.value.activity[0].outcome.reason?.includes('whoever sent it'),
  )
  expect([states(wallet)[0], wallet.sent]).toEqual(['pending', []])

  await Promise.all([wallet.commands.speedUp(wallet.state.value.activity[0].id), wallet.approve()])
  expect(await until(() => paid(transaction))).toBe(1n)
})
