import { certifyCall, deployNotary, type FileDigest, hashBlob } from 'sparekey/as2'
import { createNodeClient, type NodeClient, parseAddress } from 'sparekey/chain'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { startTestNode, type TestNode } from '../../test/devnetNode.ts'
import { readRecords } from './readRecords.ts'

let anvil: TestNode
let node: NodeClient

beforeAll(async () => {
  anvil = await startTestNode()
  node = createNodeClient(anvil.nodeUrl)
  await deployNotary(anvil.signer)
  await anvil.signer.provider.send('anvil_impersonateAccount', [anvil.signer.address])
})
afterAll(() => anvil.stop())

async function certify(file: FileDigest, times: number): Promise<void> {
  const transaction = { from: parseAddress(anvil.signer.address), ...certifyCall(file) }
  for (let i = 0; i < times; i++) {
    const hash = await node.sendTransaction(transaction)
    await expect.poll(() => node.getTransactionReceipt(hash), { interval: 2, timeout: 10_000 }).not.toBeNull()
  }
}

test('a page of records with the wrong size does not hide the signature behind it', async () => {
  const file = await hashBlob(new Blob(['buried']))
  await certify({ ...file, size: 1n }, 100)
  expect((await readRecords(node, file)).signatures).toEqual([])

  await certify(file, 1)
  const { signatures, mismatches, unread } = await readRecords(node, file)
  expect(signatures).toMatchObject([{ position: 100n }])
  expect([mismatches.length, unread]).toEqual([100, 0n])
})

test('a long list is read a page at a time', async () => {
  const file = await hashBlob(new Blob(['popular']))
  await certify(file, 102)

  const earlier = await readRecords(node, file)
  expect([earlier.signatures.length, earlier.unread]).toEqual([100, 2n])
  const all = await readRecords(node, file, { earlier })
  expect([all.signatures.length, all.unread]).toEqual([102, 0n])
})
