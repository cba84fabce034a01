// What the chain says has become of operations and transactions.
import * as v from 'valibot'
import { findLogs, type Hex, type Log, toQuantity } from '../../sdk/chain/index.ts'
import * as wire from '../../sdk/chain/wire.ts'
import { entryPointContract } from '../../sdk/userop/entryPoint.ts'
import { entryPoints, isNonceUsed, receiptIn } from '../../sdk/userop/index.ts'
import type { Context } from './context.ts'
import type { Entry, Flight, Outcome } from './openPool.ts'
import { higher } from './prices.ts'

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
 * Records what the transaction that used the flight's nonce did, and ends the flight. Without a receipt the
 * operations wait on, and `findLanding` accounts for them.
 * @returns The operations of a bundle that reverted.
 */
export async function settleFlight({ node, pool }: Context, { attempts }: Flight): Promise<Hex[]> {
  for (const { hash, operations } of attempts.toReversed()) {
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
    await pool.saveBooks({ flight: undefined, surplus: higher(surplus - cost, 0n) })
    return receipt.status === 1n ? [] : operations
  }
  await pool.saveBooks({ flight: undefined })
  return []
}

/** Anyone may send a signed operation, so it can land in a transaction that is not ours. */
export async function findLanding({ node }: Context, entry: Entry): Promise<Outcome | undefined> {
  const { entryPoint: version, hash, operation, acceptedAtBlock } = entry
  if (!(await isNonceUsed({ node, version }, operation))) return undefined
  const topics = [entryPointContract.eventTopic('UserOperationEvent'), hash]
  const range = { fromBlock: higher(acceptedAtBlock - reorgDepth, 0n), toBlock: await node.blockNumber() }
  for await (const { logs } of findLogs(node, { address: entryPoints[version], topics, ...range })) {
    if (logs[0]) return includedAt(logs[0])
  }
  return undefined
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

function includedAt({
  transactionHash,
  blockNumber,
  blockHash,
}: Pick<Log, 'transactionHash' | 'blockNumber' | 'blockHash'>): Outcome {
  return { status: 'included', transactionHash, blockNumber, blockHash }
}
