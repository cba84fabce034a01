import type { RpcError } from '../../../sdk/chain/index.ts'
import { ecdsaStubSignature } from '../../../sdk/keys/privateKey.ts'
import {
  classifyOperationError,
  feesFor,
  type Operation,
  type Route,
  readFeeMarket,
} from '../../../sdk/userop/index.ts'
import { codes, Fault } from '../../rpc/faults.ts'

/**
 * `stubbed` with the limits that the bundler asks for, and with prices if it has none. A limit that is high enough
 * stays: the caller may know better, and may have approved a token for just that fee.
 * @throws {Fault} If the bundler says that the operation would fail.
 */
export async function estimateLimits(route: Route, stubbed: Operation): Promise<Operation> {
  const priced = stubbed.maxFeePerGas > 0n ? stubbed : { ...stubbed, ...feesFor(await readFeeMarket(route)) }
  const signature = priced.signature === '0x' ? ecdsaStubSignature : priced.signature
  const needed = await route.bundler.estimateGas({ ...priced, signature }, route.version).catch((error: RpcError) => {
    const kind = classifyOperationError(error)
    if (kind === 'other') throw error
    const code = kind === 'reverts' ? codes.callReverts : codes.rejectedByEntryPoint
    throw new Fault(code, `The bundler cannot estimate the operation: ${error.message}`, error.data)
  })
  const raised = (Object.entries(needed) as [keyof typeof needed, bigint][])
    .filter(([name, limit]) => (priced[name] ?? 0n) < limit)
    // State moves between the estimate and the block, and a call that runs out of gas is still paid for.
    .map(([name, limit]) => [name, name === 'callGasLimit' ? (limit * 11n) / 10n + 5000n : limit])
  return { ...priced, ...Object.fromEntries(raised) }
}
