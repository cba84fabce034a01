import { type ServerProcess, startServerProcess } from '../process/startServerProcess.ts'
import { foundryBinary } from '../tools/foundry.ts'
import { DEVNET_KEY_COUNT } from './devnetKeys.ts'

export const DEVNET_CHAIN_ID = 31337

export type NodeOptions = {
  /** A free one by default. */
  port?: number
  /** The newest that anvil knows by default. */
  hardfork?: string
  chainId?: number
  /** More of anvil's flags. */
  args?: string[]
}

/** Starts anvil on loopback. */
export function startNode(options: NodeOptions = {}): Promise<ServerProcess> {
  const { port = 0, hardfork, chainId = DEVNET_CHAIN_ID, args = [] } = options
  return startServerProcess({
    name: 'The node (anvil)',
    command: foundryBinary('anvil'),
    args: [
      ...['--host', '127.0.0.1', '--port', `${port}`, '--chain-id', `${chainId}`],
      ...['--accounts', `${DEVNET_KEY_COUNT}`, '--color', 'never'],
      ...(hardfork ? ['--hardfork', hardfork] : []),
      ...args,
    ],
  })
}
