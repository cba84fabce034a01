import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { entryPoints } from '../../sdk/userop/index.ts'
import { startTestDevnet, type TestDevnet } from '../../test/devnet.ts'
import { listeningAddresses } from '../../test/listeningAddresses.ts'
import { NodeProvider } from '../deploy/NodeProvider.ts'

function supportedEntryPoints({ bundlerUrl, network }: TestDevnet): Promise<string[]> {
  return new NodeProvider(bundlerUrl, network.chainId).send('eth_supportedEntryPoints', [])
}

describe('the devnet', () => {
  let devnet: TestDevnet
  beforeAll(async () => {
    devnet = await startTestDevnet()
  })
  afterAll(() => devnet.stop())

  test('serves the three canonical EntryPoints, v0.7 first', async () => {
    expect(await supportedEntryPoints(devnet)).toEqual([entryPoints['0.7'], entryPoints['0.8'], entryPoints['0.6']])
  })

  test('listens on loopback only', () => {
    expect(listeningAddresses(devnet.bundlerUrl)).toEqual(['127.0.0.1'])
    expect(listeningAddresses(devnet.nodeUrl)).toEqual(['127.0.0.1'])
  })

  test('has an unlocked faucet from which nothing has sent', async () => {
    const { provider, address } = devnet.signer
    expect(await provider.getTransactionCount(devnet.network.faucet)).toBe(0)
    await provider.send('eth_sendTransaction', [{ from: devnet.network.faucet, to: address, value: '0x1' }])
  })

  test('brings a stopped bundler back at the same URL', async () => {
    await devnet.stopBundler()
    await expect(supportedEntryPoints(devnet)).rejects.toThrow()
    await devnet.startBundler()
    expect(await supportedEntryPoints(devnet)).toHaveLength(3)
  })
})

test('a London devnet serves v0.6 only', async ({ onTestFinished }) => {
  const devnet = await startTestDevnet({ hardfork: 'london' })
  onTestFinished(devnet.stop)
  expect(await supportedEntryPoints(devnet)).toEqual([entryPoints['0.6']])
})
