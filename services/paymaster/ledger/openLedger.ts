import type { Address, NodeClient } from '../../../sdk/chain/index.ts'
import { type BlockReader, followBlocks } from '../../follow/followBlocks.ts'
import type { Patience } from '../../follow/keepTrying.ts'
import type { Database } from '../database/index.ts'
import { claimFor, type Subject } from '../database/migrate.ts'
import type { Budget, Claim, Refusal, SignedQuote } from './budget.ts'
import { cachedDeposits } from './deposits.ts'
import { inBatches } from './inBatches.ts'
import { forgiveDebts } from './operations.ts'
import { dayOf } from './periods.ts'
import { createReports, describeOperation, type RecordedOperation, type Reports } from './reports.ts'
import { decide, type Request, reserveAll } from './reserve.ts'
import { exclusively } from './rows.ts'
import { openSettlement, type Reading } from './settlement.ts'

export interface Ledger extends Reports {
  /** Sign first, since the hash covers the signature, and let it leave only if this gives no refusal. */
  reserve(quote: SignedQuote, budget: Budget): Promise<Refusal | undefined>
  /** What `reserve` would say now. It writes nothing. */
  wouldReserve(claim: Claim, budget: Budget): Promise<Refusal | undefined>
  /** Gives a sender credit again, and the number of its operations that were unpaid. */
  forgive(sender: Address): Promise<number>
  settle: BlockReader<Reading>
  /** Runs `settle` until aborted. Every replica does. */
  follow(patience: Patience): Promise<void>
}

export type LedgerOptions = Subject & {
  database: Database
  node: NodeClient
  /** How far the chain's time must be past a quote's `validUntil` before its budget is released. */
  releaseMarginSeconds?: number
  /** Called on the one replica that recorded the operation, and again if a reorg moves it. */
  onSettled?(operation: RecordedOperation): void
  /** It decides only which day a quote belongs to. */
  now?(): number
}

const MOST_IN_BATCH = 100
const MOST_BLOCKS = 1_000n
const DEPOSIT_AGE_MS = 2_000
/** Before a refusal, so that a top-up counts at once. */
const DEPOSIT_RECHECK_MS = 100

/** @throws If the database keeps the books of another chain or contract. */
export async function openLedger(options: LedgerOptions): Promise<Ledger> {
  const { database, node, chainId, paymaster, releaseMarginSeconds = 60, onSettled, now = Date.now } = options
  await claimFor(database, options)
  const readDeposit = cachedDeposits(node, paymaster)
  const settle = await openSettlement(database, {
    node,
    paymaster,
    releaseMarginSeconds,
    onRecorded: (operation) => onSettled?.(describeOperation(operation)),
  })

  function withDeposit<Of extends Claim>(judge: (request: Request<Of>) => Promise<Refusal | undefined>) {
    return async (claim: Of, budget: Budget): Promise<Refusal | undefined> => {
      const request = { claim, budget, day: dayOf(now()), deposit: await readDeposit(claim.version, DEPOSIT_AGE_MS) }
      const refusal = await judge(request)
      if (refusal?.kind !== 'deposit') return refusal
      const deposit = await readDeposit(claim.version, DEPOSIT_RECHECK_MS)
      return deposit > request.deposit ? judge({ ...request, deposit }) : refusal
    }
  }

  return {
    ...createReports(database),
    reserve: withDeposit(
      inBatches(MOST_IN_BATCH, (requests: Request<SignedQuote>[]) =>
        exclusively(database, (transaction) => reserveAll(transaction, requests)),
      ),
    ),
    wouldReserve: withDeposit(async (request) => (await decide(database, [request])).refusals[0]),
    forgive: (sender) => exclusively(database, (transaction) => forgiveDebts(transaction, sender)),
    settle,
    follow: (patience) => followBlocks(settle, { ...patience, node, chainId, maxBlocks: MOST_BLOCKS }),
  }
}
