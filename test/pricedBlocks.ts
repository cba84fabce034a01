import { toQuantity } from '../sdk/chain/index.ts'
import type { TestNode } from './devnetNode.ts'

/** Mines a block with this base fee, and a transfer at each of `prices`, all in wei. Anvil needs `--no-mining`. */
export async function minePrices(
  { signer }: TestNode,
  { baseFee, prices = [], timestamp }: { baseFee?: bigint; prices?: bigint[]; timestamp?: number },
): Promise<void> {
  const { provider, address } = signer
  if (baseFee !== undefined) await provider.send('anvil_setNextBlockBaseFeePerGas', [toQuantity(baseFee)])
  for (const price of prices) {
    const offer =
      baseFee === undefined
        ? { gasPrice: toQuantity(price) }
        : { maxFeePerGas: toQuantity(2n * price), maxPriorityFeePerGas: toQuantity(price - baseFee) }
    await provider.send('eth_sendTransaction', [{ from: address, to: address, gas: '0x5208', ...offer }])
  }
  await provider.send('evm_mine', timestamp ? [timestamp] : [])
}
