export {
  getPricedBlock,
  type PricedBlock,
  percentileOf,
  priceOfBlock,
  pricesPaid,
  priceWindow,
  shareOfBlocks,
} from './blockPrices.ts'
export {
  type Config,
  fetchConfig,
  maxTokenDecimals,
  type Network,
  networkSchema,
  type PaymasterSettings,
  paymasterSettingsSchema,
  type Token,
  tokenSchema,
} from './config.ts'
export { type ContractInterface, defineContract, defineFromSignatures, MissingContractError } from './contract.ts'
export { type Deployment, deployDeterministic, deterministicAddress } from './deterministic.ts'
export { drawTestFunds } from './faucet.ts'
export { estimateFees, type FeeStrategy, type Fees } from './fees.ts'
export { type FindLogsOptions, findLogs, type LogPiece } from './findLogs.ts'
export {
  type Block,
  type CallRequest,
  createNodeClient,
  type LogFilter,
  type NodeClient,
  nodeOf,
  type TransactionReceipt,
} from './node.ts'
export { overridesToRpc, type StateOverrides } from './overrides.ts'
export {
  type Address,
  formatAmount,
  type Hex,
  isSameAddress,
  parseAddress,
  roundAmount,
  toQuantity,
  zeroAddress,
} from './primitives.ts'
export { createRpc, type Rpc, type RpcOptions } from './rpc.ts'
export { RpcError, TransportError } from './rpcErrors.ts'
export type { Log } from './wire.ts'
