import * as v from 'valibot'
import { type Address, type Fees, type Hex, RpcError, type RpcOptions, type StateOverrides } from '../chain/index.ts'
import { overridesToRpc } from '../chain/overrides.ts'
import { createRpc } from '../chain/rpc.ts'
import * as wire from '../chain/wire.ts'
import { type EntryPointVersion, entryPoints } from './entryPoint.ts'
import { type GasLimits, type Operation, rpcOperation, toRpc } from './operation.ts'
import { type OperationReceipt, rpcReceipt } from './receipt.ts'
import { anySpelling } from './spellings.ts'

/** An operation that a bundler knows. It has no transaction while it is pending. */
export interface KnownOperation {
  operation: Operation
  entryPoint: Address
  transactionHash?: Hex
}

/** The five methods of ERC-7769, and the bundler's own prices. */
export interface BundlerClient {
  /** The first is the one that the bundler prefers. */
  supportedEntryPoints(): Promise<Address[]>
  estimateGas(operation: Operation, version: EntryPointVersion, overrides?: StateOverrides): Promise<GasLimits>
  /** Resolves with the operation's hash once the bundler has accepted it. */
  send(operation: Operation, version: EntryPointVersion): Promise<Hex>
  getOperation(hash: Hex): Promise<KnownOperation | null>
  /** Null while the operation is pending or unknown. */
  getReceipt(hash: Hex): Promise<OperationReceipt | null>
  /** The lowest prices that this bundler takes, if it publishes them. No standard method does. */
  getFees(): Promise<Fees | undefined>
}

const gasLimits = v.object({
  callGasLimit: wire.quantity,
  verificationGasLimit: wire.quantity,
  preVerificationGas: wire.quantity,
  paymasterVerificationGasLimit: v.nullish(wire.quantity, 0),
  paymasterPostOpGasLimit: v.nullish(wire.quantity, 0),
})

const knownOperation = v.pipe(
  v.object({ userOperation: rpcOperation, entryPoint: wire.address, transactionHash: v.nullish(wire.hash) }),
  v.transform(({ userOperation, entryPoint, transactionHash }) => ({
    operation: userOperation,
    entryPoint,
    ...(transactionHash && { transactionHash }),
  })),
)

const publishedFees = v.object({
  slow: v.object({ maxFeePerGas: wire.quantity, maxPriorityFeePerGas: wire.quantity }),
})

export function createBundlerClient(
  url: string | readonly string[],
  options?: Partial<Pick<RpcOptions, 'chainId' | 'timeoutMs' | 'role'>>,
): BundlerClient {
  const rpc = createRpc({ role: 'bundler', ...options, url })
  let mayPublishFees = true
  const params = (operation: Operation, version: EntryPointVersion): unknown[] => [
    toRpc(operation, version),
    entryPoints[version],
  ]

  return {
    supportedEntryPoints: () => rpc('eth_supportedEntryPoints', [], v.array(wire.address)),
    async estimateGas(operation, version, overrides) {
      const pretence = overrides ? [overridesToRpc(overrides)] : []
      const limits = await rpc(
        'eth_estimateUserOperationGas',
        [...params(operation, version), ...pretence],
        anySpelling(gasLimits),
      )
      const { callGasLimit, verificationGasLimit, preVerificationGas } = limits
      const hasPaymasterLimits = operation.paymaster && version !== '0.6'
      return hasPaymasterLimits ? limits : { callGasLimit, verificationGasLimit, preVerificationGas }
    },
    async send(operation, version) {
      try {
        return await rpc('eth_sendUserOperation', params(operation, version), wire.hash)
      } catch (error) {
        // A fallback with a floor may have taken over from a bundler without one.
        mayPublishFees = true
        throw error
      }
    },
    getOperation: (hash) => rpc('eth_getUserOperationByHash', [hash], v.nullable(anySpelling(knownOperation))),
    getReceipt(hash) {
      const isOwn = (receipt: OperationReceipt): boolean => receipt.hash === hash.toLowerCase()
      const ownReceipt = v.pipe(anySpelling(rpcReceipt), v.check(isOwn, "is another operation's receipt"))
      return rpc('eth_getUserOperationReceipt', [hash], v.nullable(ownReceipt))
    },
    async getFees() {
      if (!mayPublishFees) return undefined
      try {
        return (await rpc('pimlico_getUserOperationGasPrice', [], publishedFees)).slow
      } catch (error) {
        if (!(error instanceof RpcError)) throw error
        // A bundler that is only busy or broken is asked again.
        if (error.code === -32601 || /method|support/i.test(error.message)) mayPublishFees = false
        return undefined
      }
    },
  }
}
