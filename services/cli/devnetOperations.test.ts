import { expect, onTestFinished, test } from 'vitest'
import { accountAddress, factoryAddress, ownerIntent } from '../../sdk/account/index.ts'
import { type Address, type Hex, type Network, zeroAddress } from '../../sdk/chain/index.ts'
import { keyFromPrivateKey } from '../../sdk/keys/index.ts'
import { ecdsaStubSignature } from '../../sdk/keys/privateKey.ts'
import {
  type EntryPointVersion,
  type OperationReceipt,
  openRoute,
  prepareOperation,
  sendOperation,
  signOperation,
  waitForOperation,
} from '../../sdk/userop/index.ts'
import { installCommand } from '../../test/command.ts'
import { startTestDevnet } from '../../test/devnet.ts'
import { freePorts } from '../../test/freePorts.ts'
import { NodeProvider } from '../deploy/NodeProvider.ts'
import { devnetKey } from '../devnet/devnetKeys.ts'
import { devnetNetwork } from '../devnet/devnetNetwork.ts'

const owner = devnetKey('user')
const origin = { factory: factoryAddress, firstOwner: owner.address as Address, index: 0n }

async function operate(network: Network, version: EntryPointVersion): Promise<[Hex, OperationReceipt]> {
  const route = await openRoute(network, version)
  const intent = ownerIntent(origin, [{ to: zeroAddress, value: 1n, data: '0x' }], ecdsaStubSignature)
  const key = keyFromPrivateKey(owner.privateKey as Hex)
  const hash = await sendOperation(route, await signOperation(route, await prepareOperation(route, intent), key))
  return [hash, await waitForOperation(route, hash)]
}

test('after a restart the bundler still has old receipts, and every EntryPoint takes new operations', async () => {
  const { start } = await installCommand()
  const { ports, env } = await freePorts()
  const network = devnetNetwork(ports)
  const provider = new NodeProvider(network.nodeUrl, network.chainId)
  onTestFinished(() => provider.destroy())

  const first = start(['devnet'], env)
  await first.ready()
  const faucet = await provider.getSigner(network.faucet)
  await (await faucet.sendTransaction({ to: accountAddress(origin), value: 10n ** 18n })).wait()
  const [hash, receipt] = await operate(network, '0.7')
  process.kill(-first.pid, 'SIGINT')
  await first.ended

  await start(['devnet'], env).ready()
  expect(await (await openRoute(network)).bundler.getReceipt(hash)).toEqual(receipt)
  for (const version of ['0.6', '0.7', '0.8'] as const) {
    expect((await operate(network, version))[1].success).toBe(true)
  }
})

test('fees do not grow from one operation to the next', async () => {
  const { network, signer, stop } = await startTestDevnet()
  onTestFinished(stop)
  await (await signer.sendTransaction({ to: accountAddress(origin), value: 10n ** 18n })).wait()
  const gasPrice = async (): Promise<bigint> => BigInt(await signer.provider.send('eth_gasPrice', []))
  await operate(network, '0.7')
  const before = await gasPrice()
  for (let count = 0; count < 5; count++) await operate(network, '0.7')
  expect(await gasPrice()).toBeLessThanOrEqual(before)
})
