import { toQuantity } from '../sdk/chain/index.ts'
import type { TestNode } from './devnetNode.ts'

/** Mines a block with this base fee, and a transfer at each of `prices`, all in wei. Anvil needs `--no-mining`. */
export async function minePrices(
  { signer }: TestNode,
  { baseFee, prices = [], timestamp }: { baseFee?: bigint; prices?: bigint[]; timestamp?: number },
): Promise<void> {
  const { provider } = signer
  // A sender for each: anvil may leave one sender's second transaction out of the block.
  const senders: string[] = await provider.send('eth_accounts', [])
  if (baseFee !== undefined) await provider.send('anvil_setNextBlockBaseFeePerGas', [toQuantity(baseFee)])
  for (const [index, price] of prices.entries()) {
    const offer =
      baseFee === undefined
        ? { gasPrice: toQuantity(price) }
        : { maxFeePerGas: toQuantity(2n * price), maxPriorityFeePerGas: toQuantity(price - baseFee) }
    await provider.send('eth_sendTransaction', [{ from: senders[index], to: signer.address, gas: '0x5208', ...offer }])
  }
  await provider.send('evm_mine', timestamp ? [timestamp] : [])
}
