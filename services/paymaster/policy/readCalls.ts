import { accountContract } from '../../../sdk/account/calls.ts'
import { erc20 } from '../../../sdk/assets/index.ts'
import { defineFromSignatures } from '../../../sdk/chain/contract.ts'
import type { Address, Hex } from '../../../sdk/chain/index.ts'
import type { Call } from '../../../sdk/userop/index.ts'

// SimpleAccount's `execute`, and its batch on v0.8, are the same as ours.
const simpleAccountV06 = defineFromSignatures(['function executeBatch(address[] targets, bytes[] data)'])
const simpleAccountV07 = defineFromSignatures([
  'function executeBatch(address[] targets, uint256[] values, bytes[] data)',
])

/** The calls that a Sparekey account or a SimpleAccount would make. Undefined unless the encoding is exactly theirs. */
export function readCalls(callData: Hex): readonly Call[] | undefined {
  if (callData === '0x') return []
  const single = accountContract.decodeCall('execute', callData)
  if (single) return [{ to: single[0], value: single[1], data: single[2] }]
  const batch =
    accountContract.decodeCall('executeBatch', callData)?.[0] ??
    accountContract.decodeCall('actAsSessionKey', callData)?.[1]
  if (batch) return batch

  const older = simpleAccountV06.decodeCall('executeBatch', callData)
  const columns = older ? ([older[0], [], older[1]] as const) : simpleAccountV07.decodeCall('executeBatch', callData)
  return columns && joinColumns(...columns)
}

export function isApproval({ to, value, data }: Call, fee: { token: Address; spender: Address }): boolean {
  return to === fee.token && value === 0n && erc20.decodeCall('approve', data)?.[0] === fee.spender
}

function joinColumns(targets: readonly Address[], values: readonly bigint[], data: readonly Hex[]): Call[] | undefined {
  if (data.length !== targets.length || (values.length > 0 && values.length !== targets.length)) return undefined
  return targets.map((to, index) => ({ to, value: values[index] ?? 0n, data: data[index] as Hex }))
}
