import { Wallet } from 'ethers'
import { NodeProvider } from '../services/deploy/NodeProvider.ts'
import { devnetKey } from '../services/devnet/devnetKeys.ts'
import { DEVNET_CHAIN_ID, type NodeOptions, startNode } from '../services/devnet/startNode.ts'

export type TestNode = {
  nodeUrl: string
  /** Funded, and used by nothing else. `signer.provider.send` reaches anvil's own methods. */
  signer: Wallet & { provider: NodeProvider }
  stop(): Promise<void>
}

/** A bare anvil on a free port. */
export async function startTestNode(options: Omit<NodeOptions, 'port'> = {}): Promise<TestNode> {
  const node = await startNode(options)
  const provider = new NodeProvider(node.url, options.chainId ?? DEVNET_CHAIN_ID)
  return {
    nodeUrl: node.url,
    signer: new Wallet(devnetKey('user').privateKey, provider) as TestNode['signer'],
    async stop() {
      provider.destroy()
      await node.stop()
    },
  }
}
