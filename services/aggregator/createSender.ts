// One transaction is under way at a time, so each bundle is simulated on the state that the last one left.
import { formatEther, keccak256 } from 'ethers'
import * as v from 'valibot'
import { type Block, type Hex, RpcError } from '../../sdk/chain/index.ts'
import * as wire from '../../sdk/chain/wire.ts'
import { type Context, isOverdue } from './context.ts'
import { bundleGasLimit } from './gas.ts'
import type { Attempt, Entry } from './openPool.ts'
import { findOutcome, settleNonce, undoReorg } from './outcomes.ts'
import { isDue, type Plan, planBundle } from './planBundle.ts'
import { planRegistration } from './planRegistration.ts'
import { leastFees, type Market, readMarket, transactionFees } from './prices.ts'
import { readGasRoom } from './readGasRoom.ts'
import { slotOf, trackSuspects } from './trackSuspects.ts'

/** An operation that prices have left behind for this long gives up its place. */
const patienceMs = 30 * 60_000
const lagMs = 30_000
const barMs = 60 * 60_000
/** Ages, prices and funds change without a block. */
const recheckMs = 1000
const longestRestMs = 10 * 60_000

/** @returns One step, which may be interrupted anywhere. It resolves with whether another should follow at once. */
export function createSender(context: Context): () => Promise<boolean> {
  const { node, pool, key, rules, chainId, warn } = context
  const startedAt = Date.now()
  const suspects = trackSuspects()
  let reverts = 0
  let restUntil = 0
  /** The last transaction that the node has taken from this process. */
  let delivered: Hex | undefined
  let checkedHead: Hex | undefined
  /** The circumstances in which there was last nothing to send. */
  let fruitless: string | undefined
  let strangerSince: number | undefined
  const missingSince = new WeakMap<Entry | Attempt, number>()

  /** A node may show that a nonce is used before it serves the receipt or the logs. */
  function isLongMissing(subject: Entry | Attempt): boolean {
    if (!missingSince.has(subject)) missingSince.set(subject, Date.now())
    return Date.now() - (missingSince.get(subject) as number) >= lagMs
  }

  async function drop(entry: Entry, reason: string, isAtFault = false): Promise<void> {
    const found = await findOutcome(context, entry, reason)
    if (!found && !isLongMissing(entry)) return
    const outcome = found ?? { status: 'dropped', reason }
    // Anyone can copy a bundle and land it first, which is no fault of its senders.
    const bar = isAtFault && outcome.status === 'dropped' && { senderBarredUntil: Date.now() + barMs }
    await pool.save({ ...entry, outcome, ...bar })
  }

  function blame(entry: Entry, reason: string): Promise<void> {
    if (suspects.has(entry)) suspects.noteCause()
    return drop(entry, reason, suspects.has(entry))
  }

  /** A suspect whose bundle reverts again, though it could be no smaller, gets no third try at the key's cost. */
  async function noteRevert(hashes: readonly Hex[]): Promise<void> {
    const reverted = hashes.flatMap((hash) => pool.get(hash) ?? [])
    const repeaters = reverted.length <= rules.sharedBy ? reverted.filter(suspects.isUncleared).map(slotOf) : []
    suspects.add(reverted, pool.waiting())
    for (const entry of pool.waiting().filter((waiting) => repeaters.includes(slotOf(waiting)))) {
      await drop(entry, 'Two bundles with it reverted on the chain', reverted.length === 1)
    }
  }

  async function settle(used: Attempt): Promise<boolean> {
    const reverted = await settleNonce(context, used.nonce)
    if (!reverted) {
      if (!isLongMissing(used)) return false
      warn(`Nonce ${used.nonce} went to an unknown transaction; check that nothing else uses the key.`)
      await pool.saveBooks({ attempts: pool.books().attempts.filter(({ nonce }) => nonce !== used.nonce) })
      return true
    }
    reverts = reverted.length > 0 ? reverts + 1 : 0
    if (reverts > 0) {
      // Whatever the cause, reverts in a row must not drain the key.
      restUntil = Date.now() + Math.min((2 ** (reverts - 1) - 1) * 5000, longestRestMs)
      warn(`A bundle of ${reverted.length} reverted on the chain, at the key's cost.`)
      await noteRevert(reverted)
    }
    return true
  }

  async function newestKnown(attempts: readonly Attempt[]): Promise<Attempt | undefined> {
    for (const attempt of attempts.toReversed()) {
      if (await node.rpc('eth_getTransactionByHash', [attempt.hash], v.unknown())) return attempt
    }
    return undefined
  }

  /** A reorg returns our transactions to the node's pool. Sending their operations again would make one revert. */
  async function waitsForStranger(nonce: bigint): Promise<boolean> {
    strangerSince = (await node.getTransactionCount(key.id)) > nonce ? (strangerSince ?? Date.now()) : undefined
    return strangerSince !== undefined && Date.now() - strangerSince < rules.stuckAfterMs
  }

  async function send({ call, gasLimit, fees, operations }: Plan, nonce: bigint, market: Market): Promise<void> {
    const price = market.baseFee === undefined ? { type: 0, gasPrice: fees.maxFeePerGas } : { type: 2, ...fees }
    const signed = key.signTransaction({ ...call, ...price, chainId, nonce: Number(nonce), gasLimit })
    const hash = keccak256(signed) as Hex
    const before = pool.books().attempts
    const others = before.filter((attempt) => attempt.hash !== hash)
    // Written first: after a kill, the transaction is either known here or was never sent.
    await pool.saveBooks({ attempts: [...others, { hash, nonce, ...fees, sentAt: Date.now(), operations }] })
    try {
      delivered = await node.sendRawTransaction(signed)
    } catch (cause) {
      if (!(cause instanceof RpcError)) throw cause
      await pool.saveBooks({ attempts: before })
      throw new Error(`The node refused a transaction: ${cause.message}`, { cause })
    }
  }

  /** Those behind the first of a new bundle have not had their turn. Time in which nothing ran does not count. */
  async function dropLeftBehind(firstSent: Hex | undefined): Promise<void> {
    const sent = pool.books().attempts.flatMap(({ operations }) => operations)
    for (const entry of pool.waiting()) {
      if (entry.hash === firstSent || Date.now() - Math.max(entry.acceptedAt, startedAt) < patienceMs + rules.maxAgeMs)
        return
      if (!sent.includes(entry.hash)) await drop(entry, 'Its fees did not cover a bundle for half an hour')
    }
  }

  async function sendNext(head: Block, nonce: bigint, stuck?: Attempt): Promise<boolean> {
    const [market, balance, gasRoom] = await Promise.all([readMarket(node), node.getBalance(key.id), readGasRoom(node)])
    const fees = transactionFees(market, stuck)
    // A transaction with a later nonce follows this one, and would revert if its operations had gone ahead.
    const later = pool.books().attempts.filter((attempt) => attempt.nonce > nonce && !isOverdue(rules, attempt))
    const entries = pool.waiting().filter(({ hash }) => !later.some(({ operations }) => operations.includes(hash)))
    const isTooDear = ({ operation }: Entry): boolean => bundleGasLimit([operation]) * fees.maxFeePerGas > balance
    if (entries.length > 0 && entries.every(isTooDear)) {
      throw new Error(`The key ${key.id} holds ${formatEther(balance)}, too little for a bundle; send it funds.`)
    }
    const limits = { head, market, balance, gasRoom, fees, leastFees: leastFees(market, stuck) }
    const conditions = { ...limits, isSuspect: suspects.isUncleared, drop, blame }
    const plan = (await planBundle(context, entries, conditions)) ?? (await planRegistration(context, conditions))
    if (plan) await send(plan, nonce, market)
    await dropLeftBehind(plan?.operations[0])
    return !!plan
  }

  return async () => {
    await pool.checkWritable()
    const head = await node.getBlock()
    if (head.hash !== checkedHead) await undoReorg(context)
    checkedHead = head.hash

    // Read before anything is simulated. If an earlier transaction lands in between, the node refuses this nonce.
    const nonce = await node.rpc('eth_getTransactionCount', [key.id, 'latest'], wire.quantity)
    const { attempts } = pool.books()
    const used = attempts.find((attempt) => attempt.nonce < nonce)
    if (used) return settle(used)

    const rivals = attempts.filter((attempt) => attempt.nonce === nonce)
    const last = rivals.at(-1)
    if (last && !isOverdue(rules, last) && last.hash === delivered) return false
    const stuck = await newestKnown(rivals)
    if (last && !isOverdue(rules, last) && last === stuck) return false

    if (!isDue(context, pool.waiting()) && !rules.register) return false
    const circumstances = `${head.hash} ${pool.revision()} ${Math.floor(Date.now() / recheckMs)}`
    if (circumstances === fruitless || Date.now() < restUntil) return false
    if (!last && (await waitsForStranger(nonce))) return false
    if (await sendNext(head, nonce, stuck)) return true
    fruitless = circumstances
    return false
  }
}
