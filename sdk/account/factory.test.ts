import { setTimeout } from 'node:timers/promises'
import { JsonRpcProvider, Wallet, ZeroHash } from 'ethers'
import { expect, onTestFinished, test, vi } from 'vitest'
import { startTestNode } from '../../test/devnet.ts'
import { createNodeClient, deployDeterministic } from '../chain/index.ts'
import { accountAddress, accountContract, deployContracts, factoryAddress, factoryContract } from './index.ts'

async function nodeWith(options) {
  const anvil = await startTestNode(options)
  onTestFinished(() => anvil.stop())
  return { ...anvil, node: createNodeClient(anvil.nodeUrl) }
}

test('on a London chain with no CREATE2 deployer, a plain ethers wallet deploys to the same address, once', async () => {
  const { nodeUrl, node, signer } = await nodeWith({
    hardfork: 'london',
    chainId: 689,
    args: ['--disable-default-create2-deployer'],
  })
  expect(await node.getCode('0x4e59b44847b379578588920cA78FbF26c0B4956C')).toBe('0x')
  const provider = new JsonRpcProvider(nodeUrl, undefined, { pollingInterval: 50 })
  onTestFinished(() => provider.destroy())
  const wallet = Wallet.createRandom(provider)
  await (await signer.sendTransaction({ to: wallet.address, value: 10n ** 18n })).wait()

  const { factory, implementation } = await deployContracts(wallet)
  expect(factory).toBe(factoryAddress)
  expect(await factoryContract.read(node, factory, 'IMPLEMENTATION', [])).toBe(implementation)

  const height = await node.blockNumber()
  expect((await deployContracts(wallet)).factory).toBe(factory)
  expect(await node.blockNumber()).toBe(height)
})

test('a receipt that comes after its block is still found, though no other block follows', async () => {
  const { nodeUrl, node, signer } = await nodeWith()
  const provider = new JsonRpcProvider(nodeUrl, undefined, { cacheTimeout: -1 })
  onTestFinished(() => provider.destroy())
  vi.spyOn(provider, 'getTransactionReceipt')
    .mockImplementationOnce(() => setTimeout(200, null))
    .mockResolvedValueOnce(null)
  const address = await deployDeterministic(signer.connect(provider), { salt: ZeroHash, creationCode: '0x60016000f3' })
  expect(await node.getCode(address)).toBe('0x00')
})

test("an address worked out offline is the factory's, and its account has that owner", async () => {
  const { node, signer } = await nodeWith()
  const { factory } = await deployContracts(signer)
  const firstOwner = Wallet.createRandom().address
  for (const index of [0n, 1n, 2n ** 256n - 1n]) {
    expect(accountAddress({ factory, firstOwner, index })).toBe(
      await factoryContract.read(node, factory, 'getAddress', [firstOwner, index]),
    )
  }

  const account = accountAddress({ factory, firstOwner, index: 0n })
  await expect(accountContract.read(node, account, 'owner', [])).rejects.toThrow(`There is no contract at ${account}`)
  await (
    await signer.sendTransaction({ to: factory, data: factoryContract.encodeCall('createAccount', [firstOwner, 0n]) })
  ).wait()
  expect(await accountContract.read(node, account, 'owner', [])).toBe(firstOwner)
})
