import type { CallRequest, Fees, Hex, NodeClient } from '../chain/index.ts'
import type { LocalKey } from './privateKey.ts'

/** Sends a plain transaction that `key` pays for, within these limits, and resolves with its hash. */
export async function sendTransaction(
  node: NodeClient,
  key: LocalKey,
  call: Omit<CallRequest, 'from'>,
  { gasLimit, maxFeePerGas, maxPriorityFeePerGas }: Fees & { gasLimit: bigint },
): Promise<Hex> {
  const [chainId, nonce] = await Promise.all([node.chainId(), node.getTransactionCount(key.id)])
  // Equal prices mean a chain without EIP-1559, or at least one where the old form costs the same.
  const price =
    maxFeePerGas === maxPriorityFeePerGas
      ? { type: 0, gasPrice: maxFeePerGas }
      : { type: 2, maxFeePerGas, maxPriorityFeePerGas }
  return node.sendRawTransaction(key.signTransaction({ ...call, ...price, chainId, nonce: Number(nonce), gasLimit }))
}
