import { Wallet } from 'ethers'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { startTestDevnet } from '../../test/devnet.ts'
import { accountContract, ownerIntent } from '../account/index.ts'
import { keyFromPrivateKey } from '../keys/index.ts'
import {
  entryPoints,
  getDeposit,
  getNonce,
  maxFee,
  openRoute,
  prepareOperation,
  sendOperation,
  signOperation,
  waitForOperation,
} from './index.ts'

const funds = 10n ** 18n

describe.each([
  { hardfork: undefined, versions: ['0.7', '0.6', '0.8'] },
  { hardfork: 'london', versions: ['0.6'] },
])('through Alto, on hardfork $hardfork', ({ hardfork, versions }) => {
  let devnet
  beforeAll(async () => {
    devnet = await startTestDevnet({ hardfork })
  })
  afterAll(() => devnet.stop())

  async function fundedAccount(version) {
    const route = await openRoute(devnet.network, version)
    const key = keyFromPrivateKey(Wallet.createRandom().privateKey)
    const intent = (calls) =>
      ownerIntent({ factory: devnet.factory, firstOwner: key.id, index: 0n }, calls, key.stubSignature)
    const { sender } = intent([])
    await (await devnet.signer.sendTransaction({ to: sender, value: funds })).wait()
    const land = async (operation) =>
      waitForOperation(route, await sendOperation(route, await signOperation(route, operation, key)))
    return { route, sender, land, prepare: (calls) => prepareOperation(route, intent(calls)) }
  }

  test.each(versions)(
    'v%s creates the account with its first operation, and sends a batch with the next',
    async (version) => {
      const { route, sender, prepare, land } = await fundedAccount(version)
      const payment = { to: Wallet.createRandom().address, value: 5n, data: '0x' }
      const first = await prepare([payment])
      const receipt = await land(first)
      expect(receipt.success).toBe(true)
      expect(await route.node.getBalance(sender)).toBe(funds - 5n - maxFee(first, version))
      expect(await getDeposit(route.node, version, sender)).toBe(maxFee(first, version) - receipt.actualGasCost)
      expect(await route.bundler.getOperation(receipt.hash)).toEqual({
        operation: { ...first, signature: expect.any(String) },
        entryPoint: entryPoints[version],
        transactionHash: receipt.transactionHash,
      })

      const second = await prepare([payment, payment])
      expect(second).not.toHaveProperty('factory')
      await land(second)
      expect(await route.node.getBalance(payment.to)).toBe(15n)
    },
  )

  test.each(versions)('v%s reports an operation that reverts in a successful bundle as failed', async (version) => {
    const { route, sender, prepare, land } = await fundedAccount(version)
    const harmless = await prepare([{ to: sender, value: 1n, data: '0x' }])
    const receipt = await land({ ...harmless, callData: accountContract.encodeCall('finishRecovery', []) })
    expect(receipt.success).toBe(false)
    expect(accountContract.describeRevert(receipt.revertData)).toBe('NoRecovery()')
    expect((await route.node.getTransactionReceipt(receipt.transactionHash)).status).toBe(1n)
    expect(await getNonce(route.node, version, sender)).toBe(1n)
  })

  test("the route takes the network's EntryPoint or else the bundler's first, and refuses a node of another chain", async () => {
    expect((await openRoute(devnet.network)).version).toBe(versions[0])
    expect((await openRoute({ ...devnet.network, entryPoint: '0.6' })).version).toBe('0.6')
    await expect(openRoute({ ...devnet.network, chainId: 1 })).rejects.toThrow('The node is on chain 31337, not 1.')
  })

  test('an unknown operation is null, and waiting for it times out', async () => {
    const route = await openRoute(devnet.network)
    const unknown = `0x${'12'.repeat(32)}`
    expect(await route.bundler.getOperation(unknown)).toBeNull()
    await expect(waitForOperation(route, unknown, { timeoutMs: 0 })).rejects.toThrow('may still land')
  })
})
