import type { NodeClient } from './node.ts'

/** Prices in wei for each unit of gas (EIP-1559). */
export interface Fees {
  maxFeePerGas: bigint
  maxPriorityFeePerGas: bigint
}

/** Prices with room for the market to move: 1.5 times the node's priority fee, over a base fee 20% higher. */
export async function estimateFees(node: NodeClient): Promise<Fees> {
  const [{ baseFeePerGas }, gasPrice] = await Promise.all([node.getBlock(), node.gasPrice()])
  // Equal prices tell an EntryPoint not to read the base fee, which this chain does not have.
  if (baseFeePerGas == null) return { maxFeePerGas: gasPrice, maxPriorityFeePerGas: gasPrice }

  // `eth_gasPrice` is the base fee plus the suggested priority fee, and unlike its parts every node has it.
  const maxPriorityFeePerGas = gasPrice > baseFeePerGas ? ((gasPrice - baseFeePerGas) * 3n) / 2n : 0n
  return { maxFeePerGas: (baseFeePerGas * 6n) / 5n + maxPriorityFeePerGas, maxPriorityFeePerGas }
}
