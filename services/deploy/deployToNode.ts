import { type EthersError, formatEther, isError, type Wallet } from 'ethers'
import { createNodeClient } from '../../sdk/chain/index.ts'
import { blameNode } from '../node/nodeFaults.ts'
import { safeLine } from '../node/safeLine.ts'
import { NodeProvider } from './NodeProvider.ts'

/**
 * `deploy` for a person: whatever goes wrong is told in one sentence.
 * @param costs What the key pays for.
 */
export async function deployToNode<Deployed>(
  nodeUrl: string,
  key: Wallet,
  { deploy, costs }: { deploy(signer: Wallet): Promise<Deployed>; costs: string },
): Promise<{ chainId: number; deployed: Deployed }> {
  // Asked without ethers, which retries a node that is down for ever.
  const chainId = Number(await createNodeClient(nodeUrl).chainId().catch(blameNode(nodeUrl)))
  const provider = new NodeProvider(nodeUrl, chainId, { receiptIntervalMs: 500 })
  try {
    return { chainId, deployed: await deploy(key.connect(provider)) }
  } catch (cause) {
    const balance = await provider.getBalance(key.address).catch(() => undefined)
    if (balance === 0n || (balance && isError(cause, 'INSUFFICIENT_FUNDS'))) {
      const holding = `${key.address} holds ${formatEther(balance)} on chain ${chainId}`
      throw new Error(`The key ${holding}, too little for ${costs}; send it funds and run this again.`, { cause })
    }
    // Ethers' full message holds the whole transaction and the URL, which may hold an API key.
    const { error, shortMessage, message } = cause as EthersError
    const reason = safeLine(error?.message ?? shortMessage ?? message, nodeUrl).replace(/\.$/, '')
    throw new Error(`Deploying to chain ${chainId} failed: ${reason}.`, { cause })
  } finally {
    provider.destroy()
  }
}
