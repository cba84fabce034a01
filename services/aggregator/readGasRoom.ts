import * as v from 'valibot'
import { lower } from '../../sdk/chain/extremes.ts'
import type { NodeClient } from '../../sdk/chain/index.ts'
import * as wire from '../../sdk/chain/wire.ts'

/** Below the 2^24 that EIP-7825 allows a transaction. */
const maxTransactionGas = 16_700_000n

/** The most gas that a bundle may ask for. A tenth of the block is left for the chain's own transactions. */
export async function readGasRoom(node: NodeClient): Promise<bigint> {
  const { gasLimit } = await node.rpc('eth_getBlockByNumber', ['latest', false], v.object({ gasLimit: wire.quantity }))
  return lower(gasLimit - gasLimit / 10n, maxTransactionGas)
}
