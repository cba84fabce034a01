// What the chain says has become of operations and transactions.

import * as v from 'valibot'
import { higher } from '../../sdk/chain/extremes.ts'
import { type Hex, toQuantity } from '../../sdk/chain/index.ts'
import * as wire from '../../sdk/chain/wire.ts'
import { findInclusion, type Inclusion, isNonceUsed, receiptIn } from '../../sdk/userop/inclusion.ts'
import type { Context } from './context.ts'
import type { Entry, Outcome } from './openPool.ts'

/** How far before an operation's acceptance its event is looked for: a reorg may have moved it there. */
const reorgDepth = 64n

const receiptSchema = v.object({
  status: wire.quantity,
  gasUsed: wire.quantity,
  effectiveGasPrice: wire.quantity,
  l1Fee: v.nullish(wire.quantity, 0),
  logs: v.array(wire.log),
})

/**
 * Records what the transaction that used this nonce did, and forgets its rivals.
 * @returns The operations of a bundle that reverted, or undefined if the node has no receipt for any of them.
 */
export async function settleNonce({ node, pool }: Context, nonce: bigint): Promise<Hex[] | undefined> {
  const rivals = pool.books().attempts.filter((attempt) => attempt.nonce === nonce)
  const attempts = pool.books().attempts.filter((attempt) => attempt.nonce !== nonce)
  for (const { hash, operations } of rivals.toReversed()) {
    const receipt = await node.rpc('eth_getTransactionReceipt', [hash], v.nullable(receiptSchema))
    if (!receipt) continue
    let { surplus } = pool.books()
    for (const entry of operations.flatMap((operation) => pool.get(operation) ?? [])) {
      const inclusion = receiptIn(receipt.logs, entry.entryPoint, entry.hash)
      if (!inclusion) continue
      await pool.save({ ...entry, outcome: includedAt(inclusion) })
      surplus += inclusion.actualGasCost
    }
    const cost = receipt.gasUsed * receipt.effectiveGasPrice + receipt.l1Fee
    await pool.saveBooks({ attempts, surplus: higher(surplus - cost, 0n) })
    return receipt.status === 1n ? [] : operations
  }
  return undefined
}

/**
 * The outcome of an operation that can no longer be bundled. Anyone may send a signed operation, so it may have landed
 * in a transaction that is not ours. Undefined if its nonce is used and the node does not show by what.
 */
export async function findOutcome({ node }: Context, entry: Entry, reason: string): Promise<Outcome | undefined> {
  const { entryPoint: version, hash, operation, acceptedAtBlock } = entry
  if (!(await isNonceUsed({ node, version }, operation))) return { status: 'dropped', reason }
  const sources = { node, version, bundler: { getReceipt: async () => null } }
  const fromBlock = higher(acceptedAtBlock - reorgDepth, 0n)
  const inclusion = await findInclusion(sources, operation, { hashes: [], fromBlock })
  if (!inclusion) return undefined
  return inclusion.hash === hash
    ? includedAt(inclusion)
    : { status: 'dropped', reason: `Replaced by ${inclusion.hash}` }
}

/** Puts operations whose blocks have left the chain back in the pool. A block that stands vouches for all before it. */
export async function undoReorg({ node, pool, warn }: Context): Promise<void> {
  const landed = pool
    .all()
    .flatMap((entry) => (entry.outcome?.status === 'included' ? [{ entry, ...entry.outcome }] : []))
  const undone: Entry[] = []
  for (const { entry, blockNumber, blockHash } of landed.sort((a, b) => Number(b.blockNumber - a.blockNumber))) {
    const block = await node.rpc(
      'eth_getBlockByNumber',
      [toQuantity(blockNumber), false],
      v.nullable(v.object({ hash: wire.hash })),
    )
    if (block?.hash === blockHash) break
    undone.push(entry)
  }
  if (undone.length === 0) return
  warn(`A reorg undid ${undone.length} of the operations; they are back in the pool.`)
  // What they earned is gone too.
  await pool.saveBooks({ surplus: 0n })
  for (const entry of undone) await pool.save({ ...entry, outcome: undefined, acceptedAt: Date.now() })
}

function includedAt({ transactionHash, blockNumber, blockHash }: Inclusion): Outcome {
  return { status: 'included', transactionHash, blockNumber, blockHash }
}
