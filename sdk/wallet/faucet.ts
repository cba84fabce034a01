import type { Address, Network, NodeClient } from '../chain/index.ts'

const gift = 10n ** 18n
const pollMs = 100
const maxPolls = 150

/** Sends one coin from the network's faucet, and waits until it has arrived. */
export async function drawTestFunds(node: NodeClient, { name, faucet }: Network, to: Address): Promise<void> {
  if (!faucet) throw new Error(`${name} has no faucet.`)
  const hash = await node.sendTransaction({ from: faucet, to, value: gift })
  for (let poll = 0; poll < maxPolls; poll++) {
    if (await node.getTransactionReceipt(hash)) return
    await new Promise((resolve) => setTimeout(resolve, pollMs))
  }
  throw new Error('The test funds were sent, but have not arrived yet.')
}
