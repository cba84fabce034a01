import { AbiCoder, keccak256, toBeHex } from 'ethers'
import { type Hex, RpcError, type StateOverrides } from '../../chain/index.ts'
import { estimateOperation } from '../build.ts'
import { entryPointCodeOf } from '../classifyError.ts'
import { entryPoints } from '../entryPoint.ts'
import type { Operation } from '../operation.ts'
import type { Route } from '../route.ts'
import { PaymasterError } from './PaymasterError.ts'
import type { Payment } from './paymaster.ts'
import { paymasterGas } from './quoteData.ts'

/** A signature's check, and for a token its transfers. On v0.6 they come out of the verification limit. */
const unseenGas = { sponsored: 50_000n, prepaid: 150_000n, postpaid: 80_000n }
/** About 300 bytes of the paymaster's data. */
const unseenDataGas = 6000n
/** Twice what ERC-7562 allows for validation. */
const mostStubGas = 1_000_000n

/** An estimate with the paymaster's stub. Its own limits stand where they are higher: it knows its costliest path. */
export async function estimateWithStub(
  route: Route,
  stubbed: Operation,
  way: Payment['way'],
  overrides?: StateOverrides,
): Promise<Operation> {
  const estimated = await estimateOperation(route, stubbed, overrides).catch((error) => {
    // Alto measures `postOp` at a price of 1 wei, where a refund rounds to nothing, and then fails on its own limit.
    if (way !== 'prepaid' || !(error instanceof RpcError) || entryPointCodeOf(error) !== 'AA50') throw error
    return estimateWithoutStub(route, stubbed, way, overrides)
  })
  // On v0.6 this limit is also that of `postOp`, which bundlers do not measure.
  const { postOp } = paymasterGas(way)
  if (route.version === '0.6' && estimated.verificationGasLimit < postOp) estimated.verificationGasLimit = postOp
  for (const name of ['paymasterVerificationGasLimit', 'paymasterPostOpGasLimit'] as const) {
    const given = stubbed[name] ?? 0n
    // It would count as our own estimate, and so raise the approval.
    if (given > mostStubGas) throw new PaymasterError('overpriced', `The paymaster's ${name} is above ${mostStubGas}.`)
    if (given > (estimated[name] ?? 0n)) estimated[name] = given
  }
  return estimated
}

/** For a paymaster that gives no stub: an estimate as if the account's deposit paid, and room for the paymaster. */
export async function estimateWithoutStub(
  route: Route,
  draft: Operation,
  way: Payment['way'],
  overrides?: StateOverrides,
): Promise<Operation> {
  // Deposits are the EntryPoint's first mapping. A pretended balance would hide calls that send more than there is.
  const slot = keccak256(AbiCoder.defaultAbiCoder().encode(['address', 'uint256'], [draft.sender, 0])) as Hex
  const deposit = { [entryPoints[route.version]]: { stateDiff: { [slot]: toBeHex(2n ** 100n, 32) as Hex } } }
  const bare = withoutPaymaster(draft)
  const estimated = await estimateOperation(route, bare, { ...overrides, ...deposit }).catch((error) => {
    // Older bundlers refuse or ignore pretended state, and ask no prefund at a price of zero.
    if (!(error instanceof RpcError) || (error.code !== -32602 && entryPointCodeOf(error) !== 'AA21')) throw error
    return estimateOperation(route, { ...bare, maxFeePerGas: 0n, maxPriorityFeePerGas: 0n }, overrides)
  })
  return {
    ...draft,
    callGasLimit: estimated.callGasLimit,
    verificationGasLimit: estimated.verificationGasLimit + (route.version === '0.6' ? unseenGas[way] : 0n),
    preVerificationGas: estimated.preVerificationGas + unseenDataGas,
  }
}

export function withoutPaymaster(operation: Operation): Operation {
  const { paymaster, paymasterData, paymasterVerificationGasLimit, paymasterPostOpGasLimit, ...rest } = operation
  return rest
}
