import { Interface } from 'ethers'
import type { Hex } from '../../chain/index.ts'
import { blsGatewayAddress } from '../../keys/index.ts'
import { entryPoints } from '../entryPoint.ts'
import { toPacked } from '../operation.ts'
import { aggregationAddresses } from './addresses.generated.ts'
import type { Bundle, BundleCall } from './bundle.ts'
import { checkBundle } from './checkBundle.ts'
import { fullSpelling, type Registrations, shortSpelling } from './spelling.ts'
import { writeBundle } from './writeBundle.ts'

const entryPoint = new Interface([
  'function handleAggregatedOps(((address sender, uint256 nonce, bytes initCode, bytes callData, bytes32 accountGasLimits, uint256 preVerificationGas, bytes32 gasFees, bytes paymasterAndData, bytes signature)[] userOps, address aggregator, bytes signature)[] groups, address beneficiary)',
])

/** The EntryPoint's own `handleAggregatedOps`, in which the other two layers end. */
export function encodeAggregated(bundle: Bundle): BundleCall {
  checkBundle(bundle)
  const { version, operations, proof, beneficiary } = bundle
  const userOps = operations.map((operation) => toPacked(operation, version))
  const group = { userOps, aggregator: blsGatewayAddress, signature: proof }
  const data = entryPoint.encodeFunctionData('handleAggregatedOps', [[group], beneficiary]) as Hex
  return { to: entryPoints[version], data }
}

/** With shared fields stated once. It needs no registration. */
export function encodeExpanded(bundle: Bundle): BundleCall {
  checkBundle(bundle)
  return { to: aggregationAddresses.expander, data: writeBundle(bundle, fullSpelling) }
}

/** With short numbers too, and indexes for whatever is among `registrations`. The rest is written whole. */
export function encodeCompressed(bundle: Bundle, registrations: Registrations): BundleCall {
  checkBundle(bundle)
  return { to: aggregationAddresses.decompressor, data: writeBundle(bundle, shortSpelling(registrations)) }
}
