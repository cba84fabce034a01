import type { Address } from '../../sdk/chain/index.ts'
import { isDevnetAddress } from './devnetKeys.ts'
import { DEVNET_CHAIN_ID } from './startNode.ts'

/** @throws If this is not the devnet, and everybody knows the key of `address`. */
export function refusePublicKey(chainId: number, role: string, address: Address): void {
  if (chainId === DEVNET_CHAIN_ID || !isDevnetAddress(address)) return
  throw new Error(`The ${role}, ${address}, is from the devnet's public phrase; on chain ${chainId} use a secret key.`)
}
