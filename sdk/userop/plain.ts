// Operations without a bundler: any funded EOA hands one to the EntryPoint in a plain transaction.
import { Interface } from 'ethers'
import { type Address, findLogs, type Hex, type NodeClient } from '../chain/index.ts'
import { draftOperation, type Intent } from './build.ts'
import { type EntryPointVersion, entryPointContract, entryPoints } from './entryPoint.ts'
import { type Operation, packedTuple, toPacked } from './operation.ts'
import { type OperationReceipt, revertDataOf } from './receipt.ts'
import type { Route } from './route.ts'

/** Unused gas costs nothing at a price of zero, so limits can be generous. */
const firstCallGasLimit = 1_000_000n
/** It receives the operation's fee, which is nothing, but may not be zero. */
const beneficiary: Address = '0x000000000000000000000000000000000000dEaD'

/** @throws If the node's chain has no canonical EntryPoint. */
export async function findEntryPoint(node: NodeClient): Promise<EntryPointVersion> {
  for (const version of ['0.7', '0.8', '0.6'] as const) {
    if ((await node.getCode(entryPoints[version])) !== '0x') return version
  }
  throw new Error('This network has no EntryPoint.')
}

/**
 * An operation priced at zero, whose transaction's sender bears the whole cost. It works for an account with no
 * ether and a recoverer with no allowance, and need not obey the bundlers' rules.
 */
export async function preparePlainOperation(
  route: Omit<Route, 'bundler'>,
  intent: Intent,
  { verificationGasLimit = 1_000_000n }: { verificationGasLimit?: bigint } = {},
): Promise<Operation> {
  const draft = await draftOperation(route, intent)
  const call = { from: entryPoints[route.version], to: draft.sender, data: draft.callData }
  // An account that does not exist yet cannot be called for an estimate.
  const callGasLimit = draft.factory ? firstCallGasLimit : ((await route.node.estimateGas(call)) * 5n) / 4n
  return { ...draft, callGasLimit, verificationGasLimit }
}

/** The transaction that carries a signed operation. */
export function handleOpsCall(operation: Operation, version: EntryPointVersion): { to: Address; data: Hex } {
  const entryPoint = new Interface([`function handleOps(${packedTuple(operation, version)}[], address)`])
  const data = entryPoint.encodeFunctionData('handleOps', [[toPacked(operation, version)], beneficiary]) as Hex
  return { to: entryPoints[version], data }
}

/** An operation's receipt from the chain's logs, or null if it is in no block since `fromBlock`. */
export async function findReceipt(
  { node, version }: Pick<Route, 'node' | 'version'>,
  hash: Hex,
  fromBlock: bigint,
): Promise<OperationReceipt | null> {
  const entryPoint = entryPoints[version]
  const outcomeTopic = entryPointContract.eventTopic('UserOperationEvent')
  const filter = { address: entryPoint, topics: [outcomeTopic, hash], fromBlock, toBlock: await node.blockNumber() }
  for await (const { logs } of findLogs(node, filter)) {
    const [outcome] = logs
    const event = outcome && entryPointContract.decodeEvent('UserOperationEvent', outcome)
    const bundle = event && (await node.getTransactionReceipt(outcome.transactionHash))
    if (!bundle) continue

    // An operation's logs follow the start of execution or the outcome of the one before it.
    const markers = [outcomeTopic, entryPointContract.eventTopic('BeforeExecution')]
    const earlier = bundle.logs.filter(({ logIndex }) => logIndex < outcome.logIndex)
    const start = earlier.findLastIndex(
      ({ address, topics }) => address === entryPoint && markers.includes(topics[0] as Hex),
    )
    const { success, actualGasCost, actualGasUsed } = event
    const { transactionHash, blockNumber } = outcome
    const ownLogs = earlier.slice(start + 1)
    return {
      hash,
      success,
      actualGasCost,
      actualGasUsed,
      logs: ownLogs,
      transactionHash,
      blockNumber,
      ...revertDataOf(hash, ownLogs),
    }
  }
  return null
}
