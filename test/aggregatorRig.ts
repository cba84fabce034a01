import { Wallet } from 'ethers'
import * as v from 'valibot'
import { expect, onTestFinished, vi } from 'vitest'
import type { Address, Hex } from '../sdk/chain/index.ts'
import { createRpc } from '../sdk/chain/rpc.ts'
import { entryPoints, type Operation, toRpc } from '../sdk/userop/index.ts'
import type { AggregatorOptions } from '../services/aggregator/startAggregator.ts'
import { type BlsAccount, signedCalls, startTestAggregator, type TestAggregator } from './aggregator.ts'
import type { TestNode } from './devnetNode.ts'

export type Two = [BlsAccount, BlsAccount]

export const patiently = { timeout: 60_000 }
export const never = 3_600_000
export const gwei = 10n ** 9n
export const payee = Wallet.createRandom().address as Address

export function refused(code: number, words: string): object {
  return { code, message: expect.stringContaining(words) }
}

/** What the aggregator's own tests do on their chain, which exists only once a hook has started it. */
export function aggregatorRig(chain: () => TestNode) {
  const anvil = (method: string, ...params: unknown[]) => chain().signer.provider.send(method, params)

  async function start(options?: Partial<AggregatorOptions>) {
    const aggregator: TestAggregator = await startTestAggregator(chain(), options)
    onTestFinished(aggregator.stop)
    const { route, url, address } = aggregator
    const rpc = createRpc({ url, role: 'bundler' })
    const ask = (method: string, ...params: unknown[]) => rpc(method, params, v.any(), { retry: false })
    const send = (operation: Operation): Promise<Hex> =>
      ask('eth_sendUserOperation', toRpc(operation, '0.7'), entryPoints['0.7'])
    const status = (hash: Hex) => ask('sparekey_getUserOperationStatus', hash)
    return {
      ...aggregator,
      ask,
      send,
      status,
      pay: (account: BlsAccount, changes?: Partial<Operation>) =>
        signedCalls(route, account, [{ to: payee, value: 1n, data: '0x' }], changes),
      sendAll: (operations: Operation[]) => Promise.all(operations.map(send)),
      funds: () => route.node.getBalance(address),
      sentCount: () => chain().signer.provider.getTransactionCount(address),
      /** The hash of a transaction with this operation, other than `except`, once the node has it. */
      submitted: (hash: Hex, except?: Hex): Promise<Hex> =>
        vi.waitFor(async () => {
          const { transactionHash = except } = await status(hash)
          expect(transactionHash).not.toBe(except)
          expect(await anvil('eth_getTransactionByHash', transactionHash)).toBeTruthy()
          return transactionHash
        }, patiently),
    }
  }

  async function mineByHand(): Promise<void> {
    await anvil('evm_setAutomine', false)
    onTestFinished(() => anvil('evm_setAutomine', true))
  }

  return { anvil, start, mineByHand }
}
