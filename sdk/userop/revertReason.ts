import { AbiCoder } from 'ethers'
import type { Hex, RpcError } from '../chain/index.ts'
import { entryPointContract } from './entryPoint.ts'

/** What a contract reverted with. Nodes put it in the error's data, Rundler in a field of that, Alto ends its message with it. */
export function revertDataIn({ data, message }: RpcError): Hex | undefined {
  const fields = Object(data) as { revertData?: unknown; data?: unknown }
  const inMessage = message.match(/(?:reason:|revert(?:ed)?:?) (0x\w+)$/)?.[1]
  return [data, fields.revertData, fields.data, inMessage].find(
    (candidate): candidate is Hex => typeof candidate === 'string' && /^0x[0-9a-f]{8,}$/i.test(candidate),
  )
}

/** A revert string or a panic as it is, and a custom error by its selector. */
export function describeRevertData(data: Hex): string {
  // ExecuteError(uint256 index, bytes error), in which the SimpleAccount of v0.8 wraps a batch's failure.
  const inner = (decodeError(data, '0x5a154675', ['uint256', 'bytes'])?.[1] as Hex | undefined) ?? data
  if (inner === '0x') return ''
  // PostOpReverted(bytes returnData), in which v0.7 and v0.8 wrap a paymaster's failure after the calls.
  const afterCalls = decodeError(inner, '0xad7954bc', ['bytes'])?.[0] as Hex | undefined
  if (afterCalls) return describeRevertData(afterCalls)
  // CannotCollect(address token, uint256 amount), of our paymaster.
  if (inner.startsWith('0xa5056ac7')) return "the token's balance or allowance does not cover the fee"
  return entryPointContract.describeRevert(inner) ?? `error ${inner.slice(0, 10)}`
}

/** The EntryPoint's `FailedOp`, or its `FailedOpWithRevert` with what the account or paymaster reverted with. */
export function decodeFailedOp(data: Hex): { index: number; reason: string; inner?: Hex } | undefined {
  const [index, reason, inner] =
    decodeError(data, '0x220266b6', ['uint256', 'string']) ??
    decodeError(data, '0x65c8fd4d', ['uint256', 'string', 'bytes']) ??
    []
  if (reason === undefined) return undefined
  return { index: Number(index), reason: reason as string, inner: inner as Hex | undefined }
}

function decodeError(data: Hex, selector: Hex, types: string[]): unknown[] | undefined {
  if (!data.toLowerCase().startsWith(selector)) return undefined
  try {
    return [...AbiCoder.defaultAbiCoder().decode(types, `0x${data.slice(10)}`)]
  } catch {
    return undefined
  }
}
