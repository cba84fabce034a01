import { expect, onTestFinished, test } from 'vitest'
import { createNodeClient } from '../../sdk/chain/index.ts'
import { startTestNode } from '../../test/devnetNode.ts'
import { nextAdvance } from './nextAdvance.ts'
import { thinTrail } from './trail.ts'

test('a long way is gone in bounded steps, and a reorg goes back to the newest block that stands', async () => {
  const anvil = await startTestNode()
  onTestFinished(() => anvil.stop())
  const node = createNodeClient(anvil.nodeUrl)
  let trail = []
  async function advance() {
    const next = await nextAdvance(node, trail, 4n)
    trail = next.trail
    return [next.fromBlock, next.tip.number, next.caughtUp, next.reorg]
  }
  expect(await advance()).toEqual([1n, 0n, true, false])
  await anvil.signer.provider.send('anvil_mine', ['0x7'])
  await anvil.signer.provider.send('eth_sendTransactionSync', [
    { from: anvil.signer.address, to: anvil.signer.address },
  ])
  expect(await advance()).toEqual([1n, 4n, false, false])
  expect(await advance()).toEqual([5n, 8n, true, false])
  await anvil.signer.provider.send('anvil_reorg', [1, []])
  expect(await advance()).toEqual([5n, 8n, true, true])
  expect(await advance()).toEqual([9n, 8n, true, false])
})

test('a trail stays short, keeps its start, and has a mark within twice any depth', () => {
  let trail = []
  for (let number = 0n; number <= 5_000n; number++) trail = thinTrail([...trail, { number, hash: '0x' }])
  const ages = trail.map(({ number }) => 5_000 - Number(number))
  expect(ages.length).toBeLessThan(50)
  expect(ages.at(-1)).toBe(5_000)
  for (const depth of [1, 40, 300, 2_000]) expect(ages.find((age) => age >= depth)).toBeLessThanOrEqual(2 * depth)
})
