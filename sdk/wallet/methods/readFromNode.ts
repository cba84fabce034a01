import * as v from 'valibot'
import { chainIdFor, defineMethod, type Method } from './method.ts'

/** Only these reach the node. Others could sign with its keys or rewrite a development chain. */
const readMethods = [
  'eth_blockNumber',
  'eth_call',
  'eth_estimateGas',
  'eth_feeHistory',
  'eth_gasPrice',
  'eth_getBalance',
  'eth_getBlockByHash',
  'eth_getBlockByNumber',
  'eth_getCode',
  'eth_getLogs',
  'eth_getStorageAt',
  'eth_getTransactionByHash',
  'eth_getTransactionCount',
  'eth_getTransactionReceipt',
  'eth_maxPriorityFeePerGas',
]

export const readFromNode: Record<string, Method> = Object.fromEntries(
  readMethods.map((name) => [
    name,
    defineMethod(v.array(v.unknown()), (context, { site }, params) =>
      context.networks.node(chainIdFor(context, site)).rpc(name, params, v.unknown()),
    ),
  ]),
)
