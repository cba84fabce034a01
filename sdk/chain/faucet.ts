import type { Network } from './config.ts'
import type { CallRequest, NodeClient, TransactionReceipt } from './node.ts'
import type { Address, Hex } from './primitives.ts'
import { RpcError } from './rpcErrors.ts'
import { sleep } from './sleep.ts'

const gift = 10n ** 18n
const pollMs = 100
const maxPolls = 150

/** Sends one coin from the network's faucet, and waits until it has arrived. */
export async function drawTestFunds(node: NodeClient, network: Network, to: Address): Promise<void> {
  await sendFromFaucet(node, network, { to, value: gift })
}

/** A development chain makes blocks only for transactions, so its time stands still until there is one. */
export async function catchUpTestChain(node: NodeClient, network: Network): Promise<void> {
  if (network.faucet) await sendFromFaucet(node, network, { to: network.faucet })
}

export async function sendFromFaucet(
  node: NodeClient,
  { name, faucet }: Network,
  call: CallRequest,
): Promise<TransactionReceipt> {
  if (!faucet) throw new Error(`${name} has no faucet.`)
  const hash = await sendInTurn(node, { ...call, from: faucet })
  for (let poll = 0; poll < maxPolls; poll++) {
    const receipt = await node.getTransactionReceipt(hash)
    if (receipt) return receipt
    await sleep(pollMs)
  }
  throw new Error('The test funds were sent, but have not arrived yet.')
}

/** anvil gives one nonce to requests that come together, and refuses all but the first, which so can be sent again. */
async function sendInTurn(node: NodeClient, call: CallRequest & { from: Address }): Promise<Hex> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await node.sendTransaction(call)
    } catch (error) {
      const lostRace =
        error instanceof RpcError && /nonce too low|replacement .*underpriced|already imported/.test(error.message)
      if (!lostRace || attempt === maxPolls) throw error
      await sleep(pollMs)
    }
  }
}
