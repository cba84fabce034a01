export { getPricedBlock, type PricedBlock, percentileOf, priceOfBlock, shareOfBlocks } from './blockPrices.ts'
export { type Config, fetchConfig, type Network, type PaymasterSettings, type Token } from './config.ts'
export { type ContractInterface, defineContract, defineFromSignatures, MissingContractError } from './contract.ts'
export { type Deployment, deployDeterministic, deterministicAddress } from './deterministic.ts'
export { drawTestFunds } from './faucet.ts'
export type { FeeStrategy, Fees } from './fees.ts'
export {
  type Block,
  type CallRequest,
  createNodeClient,
  type LogFilter,
  type NodeClient,
  nodeOf,
  type TransactionReceipt,
} from './node.ts'
export type { StateOverrides } from './overrides.ts'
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
export type { Rpc, RpcOptions } from './rpc.ts'
export { RpcError, TransportError } from './rpcErrors.ts'
export type { Log } from './wire.ts'
