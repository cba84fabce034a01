import { Wallet, zeroPadValue } from 'ethers'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { startTestNode } from '../../test/devnet.ts'
import { createNodeClient } from '../chain/index.ts'
import {
  accountAddress,
  accountContract,
  deployContracts,
  factoryAddress,
  factoryContract,
  findAccounts,
  lookUpAccount,
} from './index.ts'

let anvil
beforeAll(async () => {
  anvil = await startTestNode()
  await deployContracts(anvil.signer)
})
afterAll(() => anvil.stop())

const send = async (to, data) => (await anvil.signer.sendTransaction({ to, data })).wait()

async function accountWith(index, recoverer) {
  const origin = { factory: factoryAddress, firstOwner: anvil.signer.address, index }
  await send(factoryAddress, factoryContract.encodeCall('createAccount', [origin.firstOwner, index]))
  await send(accountAddress(origin), accountContract.encodeCall('setRecoverer', [recoverer, 60, 0n]))
  return origin
}

test('a search finds the real accounts that still list the key, newest first, whatever their index', async () => {
  const key = Wallet.createRandom().address
  const origins = [await accountWith(0n, key), await accountWith(2n ** 200n, key)]
  await send(accountAddress(await accountWith(1n, key)), accountContract.encodeCall('removeRecoverer', [key]))

  // As long as a proxy, and logs the same event: PUSH32 key, PUSH32 topic, PUSH0, PUSH0, LOG2, then STOPs.
  const impostor = Wallet.createRandom().address
  const code = `0x7f${zeroPadValue(key, 32).slice(2)}7f${accountContract.eventTopic('RecovererSet').slice(2)}5f5fa2000000000000`
  await anvil.signer.provider.send('anvil_setCode', [impostor, code])
  expect((await send(impostor, '0x')).logs).toHaveLength(1)

  const node = createNodeClient(anvil.nodeUrl)
  const found = []
  for await (const range of findAccounts(node, { role: 'recoverer', keys: [key] })) found.push(...range.found)
  expect(found.map(({ origin }) => origin)).toEqual(origins.toReversed())
  expect(await lookUpAccount(node, impostor)).toBeUndefined()
})
