import { type Address, defineFromSignatures, isSameAddress, type NodeClient } from '../chain/index.ts'

export type EntryPointVersion = '0.6' | '0.7' | '0.8'

/** The canonical EntryPoints, at the same address on every chain. */
export const entryPoints: Readonly<Record<EntryPointVersion, Address>> = {
  '0.6': '0x5FF137D4b0FDCD49DcA30c7CF57E578a026d2789',
  '0.7': '0x0000000071727De22E5E9d8BAf0edAc6f37da032',
  '0.8': '0x4337084D9E255Ff0702461CF8895CE9E3b5Ff108',
}

/** The version of a canonical EntryPoint, or undefined for any other address. */
export function entryPointVersion(address: Address): EntryPointVersion | undefined {
  return (Object.keys(entryPoints) as EntryPointVersion[]).find((version) =>
    isSameAddress(entryPoints[version], address),
  )
}

/** The part of the interface that all versions share. */
export const entryPointContract = defineFromSignatures([
  'function getNonce(address sender, uint192 key) view returns (uint256 nonce)',
  'function balanceOf(address account) view returns (uint256 deposit)',
  'event BeforeExecution()',
  'event SignatureAggregatorChanged(address indexed aggregator)',
  'event UserOperationEvent(bytes32 indexed userOpHash, address indexed sender, address indexed paymaster, uint256 nonce, bool success, uint256 actualGasCost, uint256 actualGasUsed)',
  'event UserOperationRevertReason(bytes32 indexed userOpHash, address indexed sender, uint256 nonce, bytes revertReason)',
  // From v0.7 on.
  'event PostOpRevertReason(bytes32 indexed userOpHash, address indexed sender, uint256 nonce, bytes revertReason)',
])

/** The next nonce of `sender` under `key`. Operations under different keys do not wait for each other. */
export function getNonce(node: NodeClient, version: EntryPointVersion, sender: Address, key = 0n): Promise<bigint> {
  return entryPointContract.read(node, entryPoints[version], 'getNonce', [sender, key])
}

/** What `sender` has at the EntryPoint from earlier refunds. Fees are taken from it first. */
export function getDeposit(node: NodeClient, version: EntryPointVersion, sender: Address): Promise<bigint> {
  return entryPointContract.read(node, entryPoints[version], 'balanceOf', [sender])
}
