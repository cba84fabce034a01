// One transaction is under way at a time, so each bundle is simulated on the state that the last one left.
import { keccak256 } from 'ethers'
import * as v from 'valibot'
import { type Block, type Fees, type Hex, RpcError } from '../../sdk/chain/index.ts'
import * as wire from '../../sdk/chain/wire.ts'
import type { Context } from './context.ts'
import type { Attempt, Entry } from './openPool.ts'
import { findLanding, settleFlight, undoReorg } from './outcomes.ts'
import { isDue, type Plan, planBundle } from './planBundle.ts'
import { planRegistration } from './planRegistration.ts'
import { type Market, readMarket, transactionFees } from './prices.ts'

/** An operation that prices have left behind for this long gives up its place. */
const patienceMs = 30 * 60_000
const barMs = 60 * 60_000
/** Prices and funds can change without a block. */
const recheckMs = 2000
const longestRestMs = 10 * 60_000

/** @returns One step, which may be interrupted anywhere. It resolves with whether another should follow at once. */
export function createSender(context: Context): () => Promise<boolean> {
  const { node, pool, key, rules, chainId, warn } = context
  /** The operations of the last bundle, if it reverted on the chain. */
  let suspects: Hex[] = []
  let reverts = 0
  let restUntil = 0
  /** The last transaction that the node has taken from this process. */
  let delivered: Hex | undefined
  let checkedHead: Hex | undefined
  /** The circumstances in which there was last nothing to send. */
  let fruitless: string | undefined
  let strangerSince: number | undefined

  async function drop(entry: Entry, reason: string): Promise<void> {
    const outcome = (await findLanding(context, entry)) ?? { status: 'dropped', reason }
    const bar = suspects.includes(entry.hash) && { senderBarredUntil: Date.now() + barMs }
    await pool.save({ ...entry, outcome, ...bar })
  }

  function noteOutcome(reverted: Hex[]): void {
    suspects = reverted
    reverts = reverted.length > 0 ? reverts + 1 : 0
    if (reverts === 0) return
    // Whatever the cause, reverts in a row must not drain the key.
    restUntil = Date.now() + Math.min((2 ** (reverts - 1) - 1) * 5000, longestRestMs)
    warn(`A bundle of ${reverted.length} reverted on the chain, at the key's cost.`)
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

  async function send({ call, gasLimit, operations }: Plan, nonce: bigint, fees: Fees, market: Market): Promise<void> {
    const price = market.baseFee === undefined ? { type: 0, gasPrice: fees.maxFeePerGas } : { type: 2, ...fees }
    const signed = key.signTransaction({ ...call, ...price, chainId, nonce: Number(nonce), gasLimit })
    const hash = keccak256(signed) as Hex
    const { flight } = pool.books()
    const others = flight?.attempts.filter((attempt) => attempt.hash !== hash) ?? []
    const attempts = [...others, { hash, ...fees, sentAt: Date.now(), operations }]
    // Written first: after a kill, the transaction is either known here or was never sent.
    await pool.saveBooks({ flight: { from: key.id, nonce, attempts } })
    try {
      delivered = await node.sendRawTransaction(signed)
    } catch (cause) {
      if (!(cause instanceof RpcError)) throw cause
      await pool.saveBooks({ flight })
      throw new Error(`The node refused a transaction: ${cause.message}`, { cause })
    }
  }

  /** Those behind the first of a new bundle have not had their turn, as after a long stop. */
  async function dropLeftBehind(firstSent: Hex | undefined): Promise<void> {
    const sent = pool.books().flight?.attempts.flatMap(({ operations }) => operations) ?? []
    for (const entry of pool.waiting()) {
      if (entry.hash === firstSent || Date.now() - entry.acceptedAt < patienceMs + rules.maxAgeMs) return
      if (!sent.includes(entry.hash)) await drop(entry, 'Its fees did not cover a bundle for half an hour')
    }
  }

  async function sendNext(head: Block, nonce: bigint, stuck?: Attempt): Promise<boolean> {
    const [market, balance] = await Promise.all([readMarket(node), node.getBalance(key.id)])
    const conditions = { head, market, balance, fees: transactionFees(market, stuck), drop }
    const plan = (await planBundle(context, conditions)) ?? (await planRegistration(context, conditions))
    if (plan) await send(plan, nonce, conditions.fees, market)
    await dropLeftBehind(plan?.operations[0])
    return !!plan
  }

  return async () => {
    const head = await node.getBlock()
    if (head.hash !== checkedHead) await undoReorg(context)
    checkedHead = head.hash

    // Read before anything is simulated. If an earlier transaction lands in between, the node refuses this nonce.
    const nonce = await node.rpc('eth_getTransactionCount', [key.id, 'latest'], wire.quantity)
    const { flight } = pool.books()
    if (flight && nonce !== flight.nonce) {
      noteOutcome(await settleFlight(context, flight))
      return true
    }

    let stuck: Attempt | undefined
    if (flight) {
      const last = flight.attempts.at(-1) as Attempt
      const isOverdue = Date.now() - last.sentAt >= rules.stuckAfterMs
      if (!isOverdue && last.hash === delivered) return false
      stuck = await newestKnown(flight.attempts)
      if (!isOverdue && stuck === last) return false
    }

    const due = context.versions.filter((version) =>
      isDue(
        context,
        pool.waiting().filter(({ entryPoint }) => entryPoint === version),
      ),
    )
    const circumstances = `${head.hash} ${pool.revision()} ${due} ${Math.floor(Date.now() / recheckMs)}`
    if (circumstances === fruitless || Date.now() < restUntil) return false
    if (due.length === 0 && !rules.register) return false
    if (!flight && (await waitsForStranger(nonce))) return false
    if (await sendNext(head, nonce, stuck)) return true
    fruitless = circumstances
    return false
  }
}
