import { concat, toBeHex } from 'ethers'
import type { Address, Hex, NodeClient } from '../chain/index.ts'

const precompile: Address = '0x0000000000000000000000000000000000000100'

/** A hash, r, s, x and y: a valid signature by the secret key 1. */
const validInput: Hex[] = [
  '0x1111111111111111111111111111111111111111111111111111111111111111',
  '0x75d3af33cb2221784742194a87648a6e137ddf9d9d0b270500e2f661fb9515c5',
  '0x78845839d64a7bef45a85441380dd3664466f725a1423168838c09c3c403e591',
  '0x6b17d1f2e12c4247f8bce6e563a440f277037d812deb33a0f4a13945d898c296',
  '0x4fe342e2fe1a7f9b8ee7eb4a7c0f9e162bce33576b315ececbb6406837bf51f5',
]

/** Whether the chain verifies P-256 natively (RIP-7212, EIP-7951). Without it a passkey costs far more gas. */
export async function hasP256Precompile(node: NodeClient): Promise<boolean> {
  return (await node.call({ to: precompile, data: concat(validInput) as Hex })) === toBeHex(1, 32)
}
