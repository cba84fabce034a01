import { expect, onTestFinished, test } from 'vitest'
import { startTestNode } from '../../test/devnetNode.ts'
import { createNodeClient, MissingContractError } from '../chain/index.ts'
import { deployNotary, fileRegistryAddress, readCertifications } from './index.ts'

const hash = `0x${'ab'.repeat(32)}` as const

test.each([
  { chainId: 31337, hardfork: undefined },
  { chainId: 1689, hardfork: 'london' },
])('the registry lands on its fixed address on chain $chainId, once', async (options) => {
  const { nodeUrl, signer, stop } = await startTestNode(options)
  onTestFinished(stop)
  const node = createNodeClient(nodeUrl)
  await expect(readCertifications(node, hash)).rejects.toBeInstanceOf(MissingContractError)

  expect(await deployNotary(signer)).toEqual({ fileRegistry: fileRegistryAddress })
  expect(await readCertifications(node, hash)).toEqual({ items: [], total: 0n, next: undefined })

  const block = await node.blockNumber()
  expect(await deployNotary(signer)).toEqual({ fileRegistry: fileRegistryAddress })
  expect(await node.blockNumber()).toBe(block)
})
