import { ZeroHash, zeroPadValue } from 'ethers'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { startTestNode, type TestNode } from '../../test/devnetNode.ts'
import { startNarrowNode } from '../../test/narrowNode.ts'
import { createNodeClient, deployDeterministic, type NodeClient, parseAddress } from '../chain/index.ts'
import { fileRegistryBytecode } from './files/contracts.generated.ts'
import { certifyCall, fileRegistryAddress } from './files/index.ts'
import { walkTrail } from './trail.ts'

let anvil: TestNode
let node: NodeClient
let signerCount = 0
const control = (method: string, ...params: unknown[]) => anvil.signer.provider.send(method, params)

beforeAll(async () => {
  anvil = await startTestNode()
  node = createNodeClient(anvil.nodeUrl)
  await deployDeterministic(anvil.signer, { salt: ZeroHash, creationCode: fileRegistryBytecode })
  await control('evm_setAutomine', false)
})
afterAll(() => anvil.stop())

/** Mines a block for each step: its seconds after the last block, and how many events of a new trail it holds. */
async function layTrail(steps: [seconds: number, events: number][]) {
  const from = parseAddress(`0x${(++signerCount).toString(16).padStart(40, 'a')}`)
  await control('anvil_impersonateAccount', from)
  await control('anvil_setBalance', from, '0xde0b6b3a7640000')
  let { timestamp, number: blockNumber } = await node.getBlock()
  const places = []
  for (const [seconds, events] of steps) {
    timestamp += BigInt(seconds)
    blockNumber++
    for (let event = 0; event < events; event++) {
      const call = { from, gas: '0x30000', ...certifyCall({ hash: ZeroHash, size: 1n }) }
      places.unshift({
        time: Number(timestamp),
        blockNumber,
        transactionHash: await control('eth_sendTransaction', call),
      })
    }
    await control('evm_mine', Number(timestamp))
  }
  const search = {
    filter: { address: fileRegistryAddress, topics: [null, null, zeroPadValue(from, 32)] },
    changedAt: places[0]?.time ?? 0,
    decode: ({ data }) => [{}, Number(`0x${data.slice(-10)}`)],
  }
  return { places, search }
}

async function walk(client: NodeClient, search) {
  const events = []
  for await (const event of walkTrail(client, search)) events.push(event)
  return events
}

const idle = (blocks: number, seconds: number) => Array(blocks).fill([seconds, 0])

test('events far apart cost one block of logs each', async () => {
  const { places, search } = await layTrail([[1, 1], ...idle(30, 12), [9000, 1], [1, 1], ...idle(9, 1)])
  const narrow = await startNarrowNode(anvil.nodeUrl, 2)
  expect(await walk(narrow.node, search)).toMatchObject(places)
  expect(narrow.widths).toEqual([1, 1, 1])
})

test('events that share a block or a second come once each, newest first, past the limit on ranges', async () => {
  const { places, search } = await layTrail([[1, 1], [5, 0], [0, 2], ...idle(6, 0), [0, 1], [0, 0], [1, 3]])
  expect(await walk((await startNarrowNode(anvil.nodeUrl, 2)).node, search)).toMatchObject(places)
})

test('a record that does not exist has no events', async () => {
  expect(await walk(node, (await layTrail([])).search)).toEqual([])
})

test('a node that has dropped old logs, or lags, is not taken for the whole trail', async () => {
  const { places, search } = await layTrail([[1, 1], ...idle(2, 1), [1, 1]])
  const getLogs = async (filter) => (filter.toBlock < places[0].blockNumber ? [] : node.getLogs(filter))
  await expect(walk({ ...node, getLogs }, search)).rejects.toThrow('does not have all')
  await expect(walk(node, { ...search, changedAt: search.changedAt + 60 })).rejects.toThrow('does not have all')
})
