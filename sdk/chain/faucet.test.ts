import { expect, onTestFinished, test } from 'vitest'
import { devnetNetwork } from '../../services/devnet/devnetNetwork.ts'
import { startTestNode } from '../../test/devnetNode.ts'
import { drawTestFunds } from './faucet.ts'
import { createNodeClient } from './node.ts'

test('many who draw test funds at once each get one coin', async () => {
  const { nodeUrl, stop } = await startTestNode()
  onTestFinished(stop)
  const node = createNodeClient(nodeUrl)
  const network = devnetNetwork({ node: Number(new URL(nodeUrl).port), bundler: 1 })
  const accounts = Array.from({ length: 30 }, (_, at) => `0x${`${at + 10}`.repeat(20)}` as const)
  await Promise.all(accounts.map((account) => drawTestFunds(node, network, account)))
  expect(await Promise.all(accounts.map((account) => node.getBalance(account)))).toEqual(accounts.map(() => 10n ** 18n))
})
