import type { Address, Network, NodeClient } from '../chain/index.ts'

const gift = 10n ** 18n
const pollMs = 100
const maxPolls = 150

/** Sends one coin from the network's faucet, and waits until it has arrived. */
export function drawTestFunds(node: NodeClient, network: Network, to: Address): Promise<void> {
  return sendFromFaucet(node, network, to, gift)
}

/** A development chain makes blocks only for transactions, so its time stands still until there is one. */
export async function catchUpTestChain(node: NodeClient, network: Network): Promise<void> {
  if (network.faucet) await sendFromFaucet(node, network, network.faucet, 0n)
}

async function sendFromFaucet(node: NodeClient, { name, faucet }: Network, to: Address, value: bigint): Promise<void> {
  if (!faucet) throw new Error(`${name} has no faucet.`)
  const hash = await node.sendTransaction({ from: faucet, to, value })
  for (let poll = 0; poll < maxPolls; poll++) {
    if (await node.getTransactionReceipt(hash)) return
    await new Promise((resolve) => setTimeout(resolve, pollMs))
  }
  throw new Error('The test funds were sent, but have not arrived yet.')
}
