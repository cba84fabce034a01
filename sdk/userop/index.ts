export type { FeeStrategy } from '../chain/index.ts'
export { type AccountClient, createAccountClient } from './accountClient.ts'
export { aggregationAddresses } from './aggregation/addresses.generated.ts'
export type { Bundle, BundleCall } from './aggregation/bundle.ts'
export { deployAggregation } from './aggregation/deployAggregation.ts'
export { encodeAggregated, encodeCompressed, encodeExpanded } from './aggregation/encode.ts'
export { readRegistrations, registrationCalls } from './aggregation/registrations.ts'
export type { Registrations } from './aggregation/spelling.ts'
export { type Intent, prepareOperation } from './build.ts'
export { type BundlerClient, createBundlerClient, type KnownOperation } from './bundler.ts'
export { classifyOperationError, type OperationErrorKind } from './classifyError.ts'
export type { SimulateOptions, Verdict } from './dryRun.ts'
export { type EntryPointVersion, entryPoints, entryPointVersion, getDeposit, getNonce } from './entryPoint.ts'
export { explainOperationError } from './explainError.ts'
export { type FeeMarket, feesFor, readFeeMarket } from './fees.ts'
export { OperationReplacedError, type SendOptions } from './landCalls.ts'
export {
  type Domain,
  type GasLimits,
  hash as hashOperation,
  maxFee,
  type Operation,
  toPacked,
  toRpc,
  toSignable,
} from './operation.ts'
export { createPaymaster, type PaymasterOptions } from './paymaster/createPaymaster.ts'
export { PaymasterError, type PaymasterErrorKind } from './paymaster/PaymasterError.ts'
export type { Offers, Paymaster, PaymasterFields, Payment, TokenOffer, TokenWay } from './paymaster/paymaster.ts'
export { type PaidOperation, type PayOptions, payThrough } from './paymaster/payThrough.ts'
export type { Charge } from './paymaster/tokenCharge.ts'
export { findEntryPoint, handleOpsCall, preparePlainOperation } from './plain.ts'
export { OperationTimeoutError } from './poll.ts'
export type { PaymentOptions, PrepareOptions } from './prepareCalls.ts'
export type { OperationReceipt } from './receipt.ts'
export { openRoute, openSharedRoute, type Route } from './route.ts'
export { sendOperation, signOperation, waitForOperation } from './send.ts'
export { type SimpleAccountOptions, simpleAccount } from './simpleAccount.ts'
export type { Call, SmartAccount } from './smartAccount.ts'
