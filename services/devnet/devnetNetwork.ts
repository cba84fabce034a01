import type { Address, Network } from '../../sdk/chain/index.ts'
import { devnetKey } from './devnetKeys.ts'
import { DEVNET_CHAIN_ID } from './startNode.ts'
import { defaultTestTokens, testAssets } from './testAssets.ts'

/** The devnet as the apps' `config.json` lists it. */
export function devnetNetwork(ports: {
  node: number
  bundler: number
  paymaster?: number
  aggregator?: number
}): Network & { faucet: Address } {
  return {
    chainId: DEVNET_CHAIN_ID,
    name: 'Local devnet',
    currency: 'ETH',
    nodeUrl: `http://127.0.0.1:${ports.node}`,
    bundlerUrl: `http://127.0.0.1:${ports.bundler}`,
    ...(ports.paymaster && { paymaster: { url: `http://127.0.0.1:${ports.paymaster}`, dialect: 'erc7677' } }),
    ...(ports.aggregator && { aggregatorUrl: `http://127.0.0.1:${ports.aggregator}` }),
    tokens: defaultTestTokens,
    faucet: devnetKey('faucet').address as Address,
    faucetAssets: Object.values(testAssets),
  }
}
