export { type Config, fetchConfig, type Network } from './config.ts'
export { type ContractInterface, defineContract, MissingContractError } from './contract.ts'
export { type Deployment, deployDeterministic, deterministicAddress } from './deterministic.ts'
export { estimateFees, type Fees } from './fees.ts'
export { type FindLogsOptions, findLogs, type LogPiece } from './findLogs.ts'
export {
  type Block,
  type CallRequest,
  createNodeClient,
  type LogFilter,
  type NodeClient,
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
export { createRpc, type Rpc, RpcError, type RpcOptions, TransportError } from './rpc.ts'
export type { Log } from './wire.ts'
