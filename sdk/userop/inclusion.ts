// What became of an operation is what became of its nonce. The chain says so: a bundler may forget, or miss a reorg.
import { zeroPadValue } from 'ethers'
import { findLogs } from '../chain/findLogs.ts'
import type { Hex, Log } from '../chain/index.ts'
import { type EntryPointVersion, entryPointContract, entryPoints, getNonce } from './entryPoint.ts'
import type { Operation } from './operation.ts'
import { type OperationReceipt, revertDataOf } from './receipt.ts'
import type { Route } from './route.ts'

export interface Inclusion extends OperationReceipt {
  blockHash: Hex
}

type Slot = Pick<Operation, 'sender' | 'nonce'>
type Sources = Pick<Route, 'node' | 'version'> & { bundler: Pick<Route['bundler'], 'getReceipt'> }

/** An operation's logs follow the outcome of the one before it, or the start of execution or of its aggregator's group. */
const boundaries = ['UserOperationEvent', 'BeforeExecution', 'SignatureAggregatorChanged'] as const

export async function isNonceUsed({ node, version }: Pick<Route, 'node' | 'version'>, slot: Slot): Promise<boolean> {
  return (await getNonce(node, version, slot.sender, slot.nonce >> 64n)) > slot.nonce
}

/**
 * The receipt of whichever operation has used this nonce of the sender's, or null while there is no proof of one.
 * @param hashes The caller's own operations with that nonce, which the bundler is asked about if the logs fail.
 */
export async function findInclusion(
  sources: Sources,
  slot: Slot,
  { hashes, fromBlock }: { hashes: readonly Hex[]; fromBlock: bigint },
): Promise<Inclusion | null> {
  if (!(await isNonceUsed(sources, slot))) return null
  // Some nodes serve no logs, or not yet.
  const logged = await searchLogs(sources, slot, fromBlock).catch(() => null)
  if (logged) return logged

  for (const hash of hashes.toReversed()) {
    const claim = await sources.bundler.getReceipt(hash)
    const bundle = claim && (await sources.node.getTransactionReceipt(claim.transactionHash))
    const inclusion = bundle && receiptIn(bundle.logs, sources.version, hash)
    if (inclusion) return inclusion
  }
  return null
}

async function searchLogs(
  { node, version }: Sources,
  { sender, nonce }: Slot,
  fromBlock: bigint,
): Promise<Inclusion | null> {
  const topics = [entryPointContract.eventTopic('UserOperationEvent'), null, zeroPadValue(sender, 32) as Hex]
  const filter = { address: entryPoints[version], topics, fromBlock, toBlock: await node.blockNumber() }
  for await (const { logs } of findLogs(node, filter)) {
    for (const log of logs) {
      const event = entryPointContract.decodeEvent('UserOperationEvent', log)
      if (event?.nonce !== nonce) continue
      const bundle = await node.getTransactionReceipt(log.transactionHash)
      return bundle && receiptIn(bundle.logs, version, event.userOpHash)
    }
  }
  return null
}

/** One operation's part of the logs of its bundle's transaction, or null if it is not among them. */
export function receiptIn(bundleLogs: readonly Log[], version: EntryPointVersion, hash: Hex): Inclusion | null {
  const isEvent = ({ address, topics }: Log, name: (typeof boundaries)[number]): boolean =>
    address === entryPoints[version] && topics[0] === entryPointContract.eventTopic(name)
  const end = bundleLogs.findIndex((log) => isEvent(log, 'UserOperationEvent') && log.topics[1] === hash)
  const outcome = bundleLogs[end]
  const event = outcome && entryPointContract.decodeEvent('UserOperationEvent', outcome)
  if (!event) return null

  const earlier = bundleLogs.slice(0, end)
  const start = earlier.findLastIndex((log) => boundaries.some((name) => isEvent(log, name)))
  const logs = earlier.slice(start + 1)
  const { success, actualGasCost, actualGasUsed } = event
  const { transactionHash, blockNumber, blockHash } = outcome
  const where = { transactionHash, blockNumber, blockHash }
  return { hash, success, actualGasCost, actualGasUsed, logs, ...where, ...revertDataOf(hash, logs) }
}
