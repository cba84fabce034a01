import { HDNodeWallet } from 'ethers'

/** Anvil's public phrase. Everybody knows these keys. */
const PHRASE = 'test test test test test test test test test test test junk'

/** Anvil's usual ten keys are left to the user, and each role has its own, so that no nonces collide. */
const indexes = {
  user: 0,
  deployer: 10,
  faucet: 11,
  bundlerExecutor: 12,
  bundlerUtility: 13,
  paymasterOwner: 14,
  paymasterSigner: 15,
  aggregator: 16,
} as const

/** How many keys anvil must fund and unlock. */
export const DEVNET_KEY_COUNT = Math.max(...Object.values(indexes)) + 1

/** Far more than any development node funds. */
const PUBLIC_KEY_COUNT = 256

let parent: HDNodeWallet | undefined
let publicAddresses: Set<string> | undefined

export function devnetKey(role: keyof typeof indexes): HDNodeWallet {
  return keyAt(indexes[role])
}

/** Whether everybody knows the key of this checksummed address. */
export function isDevnetAddress(address: string): boolean {
  publicAddresses ??= new Set(Array.from({ length: PUBLIC_KEY_COUNT }, (_, index) => keyAt(index).address))
  return publicAddresses.has(address)
}

function keyAt(index: number): HDNodeWallet {
  parent ??= HDNodeWallet.fromPhrase(PHRASE, undefined, "m/44'/60'/0'/0")
  return parent.deriveChild(index)
}
