import * as v from 'valibot'
import {
  type Address,
  createRpc,
  type Fees,
  type Hex,
  overridesToRpc,
  RpcError,
  type StateOverrides,
} from '../chain/index.ts'
import * as wire from '../chain/wire.ts'
import { type EntryPointVersion, entryPoints } from './entryPoint.ts'
import { type GasLimits, type Operation, rpcOperation, toRpc } from './operation.ts'
import { type OperationReceipt, rpcReceipt } from './receipt.ts'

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
  /** The prices that this bundler asks, if it publishes them. No standard method does. */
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
  standard: v.object({ maxFeePerGas: wire.quantity, maxPriorityFeePerGas: wire.quantity }),
})

export function createBundlerClient(url: string): BundlerClient {
  const rpc = createRpc({ url, role: 'bundler' })
  const params = (operation: Operation, version: EntryPointVersion): unknown[] => [
    toRpc(operation, version),
    entryPoints[version],
  ]

  return {
    supportedEntryPoints: () => rpc('eth_supportedEntryPoints', [], v.array(wire.address)),
    async estimateGas(operation, version, overrides) {
      const pretence = overrides ? [overridesToRpc(overrides)] : []
      const limits = await rpc('eth_estimateUserOperationGas', [...params(operation, version), ...pretence], gasLimits)
      const { callGasLimit, verificationGasLimit, preVerificationGas } = limits
      const hasPaymasterLimits = operation.paymaster && version !== '0.6'
      return hasPaymasterLimits ? limits : { callGasLimit, verificationGasLimit, preVerificationGas }
    },
    send: (operation, version) => rpc('eth_sendUserOperation', params(operation, version), wire.hash),
    getOperation: (hash) => rpc('eth_getUserOperationByHash', [hash], v.nullable(knownOperation)),
    getReceipt: (hash) => rpc('eth_getUserOperationReceipt', [hash], v.nullable(rpcReceipt)),
    async getFees() {
      try {
        return (await rpc('pimlico_getUserOperationGasPrice', [], publishedFees)).standard
      } catch (error) {
        if (error instanceof RpcError) return undefined
        throw error
      }
    },
  }
}
