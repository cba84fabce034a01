import { certifyCall, deployNotary, readCertifiedFiles } from 'sparekey/as2'
import { createNodeClient, MissingContractError, type NodeClient, parseAddress, toQuantity } from 'sparekey/chain'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { startTestNode, type TestNode } from '../../test/devnetNode.ts'
import { signFile } from '../files/signFile.ts'
import { confirmedSends, send } from './send.ts'

let anvil: TestNode
let node: NodeClient
let accountCount = 0

beforeAll(async () => {
  anvil = await startTestNode()
  node = createNodeClient(anvil.nodeUrl)
  await deployNotary(anvil.signer)
})
afterAll(() => anvil.stop())

const file = { hash: `0x${'ab'.repeat(32)}`, size: 1n } as const
const call = certifyCall(file)
const rejection = { code: 4001, message: 'Rejected' }
const transact = (transaction) =>
  anvil.signer.provider.send('eth_sendTransaction', [{ ...transaction, gas: '0x30000' }])

/** A dapp with a wallet whose answers can be replaced by method. Its transactions are real. */
async function dappWith(answers = {}, paymaster = undefined) {
  const account = parseAddress(`0x${(++accountCount).toString(16).padStart(40, 'a')}`)
  await anvil.signer.provider.send('anvil_impersonateAccount', [account])
  await anvil.signer.provider.send('anvil_setBalance', [account, '0xde0b6b3a7640000'])
  const methods = { eth_chainId: () => toQuantity(31337n), eth_sendTransaction: transact, ...answers }
  const asked: string[] = []
  async function request({ method, params = [] }) {
    asked.push(method)
    return methods[method] ? methods[method](...params) : Promise.reject({ code: 4200 })
  }
  const wallets = {
    requireAccount: async () => ({ account, wallet: { info: { name: 'Some' }, provider: { request } } }),
  }
  const dapp = { node, wallets, network: { chainId: 31337, name: 'Devnet', paymaster } }
  const progress: string[] = []
  return {
    dapp,
    asked,
    progress,
    sendAll: (...calls) => send(dapp, () => calls, progress.push.bind(progress)),
    recorded: async () => (await readCertifiedFiles(node, account)).total,
  }
}

const capable = (status: string, chain = '0x7a69') => ({
  wallet_getCapabilities: () => ({ [chain]: { atomic: { status } } }),
})

test.each(['0x7a69', '0x0'])('a wallet that batches on %s is asked once, and waited for', async (chain) => {
  const statuses = [() => ({ status: 100 }), () => Promise.reject(new Error('busy'))]
  const receipts = []
  const { sendAll, asked, recorded } = await dappWith({
    ...capable('supported', chain),
    async wallet_sendCalls({ from, calls, atomicRequired, chainId }) {
      expect([atomicRequired, chainId]).toEqual([true, '0x7a69'])
      for (const one of calls) receipts.push({ transactionHash: await transact({ from, ...one }) })
      return { id: '7' }
    },
    wallet_getCallsStatus: () => statuses.shift()?.() ?? { status: 200, receipts },
  })
  expect((await sendAll(call, call)).receipts).toMatchObject(receipts)
  expect(asked).not.toContain('eth_sendTransaction')
  expect(await recorded()).toBe(2n)
})

const paymaster = { url: 'https://sponsor.example/', dialect: 'erc7677', policyId: 'p1', apiKey: 'secret' }
const takesSponsor = { wallet_getCapabilities: () => ({ '0x7a69': { paymasterService: { supported: true } } }) }

test('a wallet that takes a sponsor gets it with each call, and never the API key', async () => {
  const given = []
  const wallet = {
    ...takesSponsor,
    async wallet_sendCalls({ from, calls, capabilities, atomicRequired }) {
      given.push([calls.length, atomicRequired, capabilities])
      return { id: await transact({ from, ...calls[0] }) }
    },
    wallet_getCallsStatus: (id) => ({ status: 200, receipts: [{ transactionHash: id }] }),
  }
  const { sendAll, recorded } = await dappWith(wallet, paymaster)
  await sendAll(call, call)
  const step = [1, false, { paymasterService: { url: paymaster.url, context: { policyId: 'p1' } } }]
  expect([given, await recorded()]).toEqual([[step, step], 2n])
})

test.each([
  [capable('supported'), paymaster],
  [takesSponsor, undefined],
  [takesSponsor, { ...paymaster, dialect: 'nero' }],
])('without a sponsor that the wallet can use, one call is a plain transaction (%#)', async (answers, configured) => {
  const { sendAll, asked, recorded } = await dappWith(answers, configured)
  await sendAll(call)
  expect([asked.includes('wallet_sendCalls'), await recorded()]).toEqual([false, 1n])
})

test.each([400, 500])('a batch with status %i is a failure', async (status) => {
  const answers = { wallet_sendCalls: () => ({ id: '7' }), wallet_getCallsStatus: () => ({ status }) }
  const { sendAll } = await dappWith({ ...capable('supported'), ...answers })
  await expect(sendAll(call, call)).rejects.toThrow('did not go through')
})

test.each([{}, capable('ready'), capable('supported', '0x1')])('any other is asked in steps (%#)', async (answers) => {
  const { sendAll, progress, recorded } = await dappWith(answers)
  const before = confirmedSends.value
  await sendAll(call, call)
  expect(progress).toContain('Approve step 2 of 2 in Some')
  expect([await recorded(), confirmedSends.value]).toEqual([2n, before + 1])
})

test('a rejection after the first step says how far it got', async () => {
  let steps = 0
  const eth_sendTransaction = (transaction) => (++steps === 1 ? transact(transaction) : Promise.reject(rejection))
  const { sendAll } = await dappWith({ eth_sendTransaction })
  await expect(sendAll(call, call)).rejects.toMatchObject({
    cause: rejection,
    message: 'Only 1 of 2 steps went through.',
  })
  await expect(sendAll(call, call)).rejects.toBe(rejection)
})

test('a reverted step is a failure, and ends the rest', async () => {
  const { sendAll, recorded } = await dappWith()
  await expect(sendAll(certifyCall({ ...file, size: 2n ** 56n }), call)).rejects.toThrow('failed on the chain')
  expect(await recorded()).toBe(0n)
})

test('nothing is sent to an address with no contract, or on another chain', async () => {
  const here = await dappWith()
  await expect(here.sendAll({ ...call, to: anvil.signer.address })).rejects.toBeInstanceOf(MissingContractError)
  const elsewhere = await dappWith({ eth_chainId: () => '0x1' })
  await expect(elsewhere.sendAll(call)).rejects.toThrow('Some is on chain 1; switch it to Devnet')
  expect([...here.asked, ...elsewhere.asked]).not.toContain('eth_sendTransaction')
})

test('a wallet on another chain is asked to switch', async () => {
  const state = { chainId: '0x1' }
  const { sendAll, recorded } = await dappWith({
    eth_chainId: () => state.chainId,
    wallet_switchEthereumChain: (wanted) => Object.assign(state, wanted),
  })
  await sendAll(call)
  expect(await recorded()).toBe(1n)
})

test('a successful transaction without the record, as a bundle may be, does not sign the file', async () => {
  const { dapp } = await dappWith({ eth_sendTransaction: ({ from }) => transact({ from, to: from }) })
  await expect(
    signFile(
      dapp,
      async () => file,
      () => {},
      new AbortController().signal,
    ),
  ).rejects.toThrow('recorded no signature')
})
