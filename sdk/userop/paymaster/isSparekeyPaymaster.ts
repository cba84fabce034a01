import { keccak256 } from 'ethers'
import type { Address, NodeClient } from '../../chain/index.ts'
import { sparekeyPaymasterCodeHash } from './codeHash.generated.ts'

/** Whether `address` runs our contract, so that `decodeQuote` tells exactly what it can take. */
export async function isSparekeyPaymaster(node: NodeClient, address: Address): Promise<boolean> {
  return keccak256(await node.getCode(address)) === sparekeyPaymasterCodeHash
}
