import { type Address, defineContract, isSameAddress, type NodeClient } from '../chain/index.ts'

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
export const entryPointContract = defineContract([
  {
    type: 'function',
    name: 'getNonce',
    stateMutability: 'view',
    inputs: [
      { name: 'sender', type: 'address' },
      { name: 'key', type: 'uint192' },
    ],
    outputs: [{ name: 'nonce', type: 'uint256' }],
  },
  {
    type: 'function',
    name: 'balanceOf',
    stateMutability: 'view',
    inputs: [{ name: 'account', type: 'address' }],
    outputs: [{ name: 'deposit', type: 'uint256' }],
  },
  { type: 'event', name: 'BeforeExecution', inputs: [] },
  {
    type: 'event',
    name: 'SignatureAggregatorChanged',
    inputs: [{ name: 'aggregator', type: 'address', indexed: true }],
  },
  {
    type: 'event',
    name: 'UserOperationEvent',
    inputs: [
      { name: 'userOpHash', type: 'bytes32', indexed: true },
      { name: 'sender', type: 'address', indexed: true },
      { name: 'paymaster', type: 'address', indexed: true },
      { name: 'nonce', type: 'uint256' },
      { name: 'success', type: 'bool' },
      { name: 'actualGasCost', type: 'uint256' },
      { name: 'actualGasUsed', type: 'uint256' },
    ],
  },
  {
    type: 'event',
    name: 'UserOperationRevertReason',
    inputs: [
      { name: 'userOpHash', type: 'bytes32', indexed: true },
      { name: 'sender', type: 'address', indexed: true },
      { name: 'nonce', type: 'uint256' },
      { name: 'revertReason', type: 'bytes' },
    ],
  },
  // From v0.7 on.
  {
    type: 'event',
    name: 'PostOpRevertReason',
    inputs: [
      { name: 'userOpHash', type: 'bytes32', indexed: true },
      { name: 'sender', type: 'address', indexed: true },
      { name: 'nonce', type: 'uint256' },
      { name: 'revertReason', type: 'bytes' },
    ],
  },
])

/** The next nonce of `sender` under `key`. Operations under different keys do not wait for each other. */
export function getNonce(node: NodeClient, version: EntryPointVersion, sender: Address, key = 0n): Promise<bigint> {
  return entryPointContract.read(node, entryPoints[version], 'getNonce', [sender, key])
}

/** What `sender` has at the EntryPoint from earlier refunds. Fees are taken from it first. */
export function getDeposit(node: NodeClient, version: EntryPointVersion, sender: Address): Promise<bigint> {
  return entryPointContract.read(node, entryPoints[version], 'balanceOf', [sender])
}
