// Asks the chain how an entry stands. A bundler's or an aggregator's word alone never changes one.

import * as v from 'valibot'
import { type Hex, type NodeClient, toQuantity } from '../../chain/index.ts'
import { sleep } from '../../chain/sleep.ts'
import * as wire from '../../chain/wire.ts'
import { findInclusion, type Inclusion } from '../../userop/inclusion.ts'
import type { OperationReceipt } from '../../userop/index.ts'
import type { Networks } from '../networks.ts'
import { tokenFeeIn } from '../paying/feeLogs.ts'
import type { ActivityEntry, Outcome } from '../storage/activity.ts'
import { isCancel, isOpen } from './entries.ts'
import { explainRevert } from './explain.ts'

/** For a node that does not say which block is finalised. */
const finalDepth = 256n

const lagMs = 2000

const header = v.nullable(v.object({ number: wire.quantity, hash: wire.hash }))

/** The entry's new outcome, or nothing if there is no news. */
export async function inspect(networks: Networks, entry: ActivityEntry): Promise<Outcome | undefined> {
  const { outcome, chainId, version, account, nonce } = entry
  const node = networks.node(chainId)
  if ('blockHash' in outcome) return recheck(node, outcome)
  if (!isOpen(outcome)) return undefined

  // Reached only if it is needed, as the bundler may be what is down.
  const askBundler = async (hash: Hex) => (await networks.route(chainId)).bundler.getReceipt(hash)
  async function getReceipt(hash: Hex): Promise<OperationReceipt | null> {
    if (!entry.attempts.some((attempt) => attempt.hash === hash && attempt.sharing)) return askBundler(hash)
    return (await askBundler(hash).catch(() => null)) ?? networks.sharedRoute(entry).bundler.getReceipt(hash)
  }
  const search = { hashes: entry.attempts.map(({ hash }) => hash), fromBlock: entry.fromBlock }
  const inclusion = await findInclusion({ node, version, bundler: { getReceipt } }, { sender: account, nonce }, search)
  return inclusion ? outcomeOf(entry, inclusion, await readCharge(node, entry, inclusion)) : undefined
}

/** Nothing for an attempt that does not pay in a token. */
async function readCharge(node: NodeClient, entry: ActivityEntry, inclusion: Inclusion): Promise<bigint | undefined> {
  const { operation, paying } = entry.attempts.find(({ hash }) => hash === inclusion.hash) ?? {}
  if (!operation?.paymaster || !paying || !('token' in paying.way)) return undefined
  // A prepayment is logged before any of the bundle's operations runs.
  const bundle = await node.getTransactionReceipt(inclusion.transactionHash)
  if (!bundle) throw new Error("The node has lost the operation's receipt.")
  const parties = { account: entry.account, paymaster: operation.paymaster }
  const quoted = paying.way.type === 'postpaid' ? paying.way.token : undefined
  return tokenFeeIn(bundle.logs, inclusion, parties, quoted)?.amount ?? 0n
}

function outcomeOf(entry: ActivityEntry, inclusion: Inclusion, charged?: bigint): Outcome {
  const { hash, success, revertData, actualGasCost: fee, transactionHash, blockNumber, blockHash } = inclusion
  const attempt = entry.attempts.find((other) => other.hash === hash)
  const block = { blockNumber, blockHash, final: false }
  if (!attempt) return { state: 'replaced', reason: 'Another operation of the account took its place.', ...block }

  const landed = { hash, fee, ...(charged !== undefined && { charged }), transactionHash, ...block }
  if (isCancel(entry, attempt)) return { state: 'cancelled', reason: 'The user cancelled the operation.', ...landed }
  if (success) return { state: 'confirmed', ...landed }
  return { state: 'failed', reason: `The operation failed: ${explainRevert(revertData)}.`, revertData, ...landed }
}

async function recheck(node: NodeClient, outcome: Extract<Outcome, { final: boolean }>): Promise<Outcome | undefined> {
  const blockAt = (tag: string): Promise<v.InferOutput<typeof header>> =>
    node.rpc('eth_getBlockByNumber', [tag, false], header)
  const [block, latest, finalised] = await Promise.all([
    blockAt(toQuantity(outcome.blockNumber)),
    node.blockNumber(),
    blockAt('finalized').catch(() => null),
  ])
  if (block?.hash !== outcome.blockHash) {
    if (outcome.final || (!block && (await isOnlyLagging(() => blockAt(toQuantity(outcome.blockNumber)), outcome))))
      return undefined
    // Its dapp has been told that it did not land, so the wallet does not bring it back by itself.
    if (outcome.state === 'replaced')
      return { state: 'refused', reason: 'The chain dropped the operation that had replaced it.' }
    return { state: 'pending', reason: 'The chain dropped its block, so it is being sent again.' }
  }
  const isFinal = outcome.blockNumber <= (finalised?.number ?? latest - finalDepth)
  return isFinal && !outcome.final ? { ...outcome, final: true } : undefined
}

/** Behind one address there may be several nodes, and one of them a block behind. */
async function isOnlyLagging(
  readAgain: () => Promise<{ hash: Hex } | null>,
  { blockHash }: { blockHash: Hex },
): Promise<boolean> {
  await sleep(lagMs)
  return (await readAgain())?.hash === blockHash
}
