import { accountContract } from '../../account/index.ts'
import type { Address, Hex } from '../../chain/index.ts'
import { entryPointVersion } from '../../userop/index.ts'
import { callsOf, effectsOf } from '../operations/effects.ts'
import { askedCallData } from '../operations/entries.ts'
import { explainRevert } from '../operations/explain.ts'
import type { ActivityEntry, Effect } from '../storage/activity.ts'
import { Archive, OvertakenError } from './Archive.ts'
import { type AccountChange, blockAt, isOwn, type PastOperation, type Row, type Transfer } from './format.ts'
import type { HistoryParts } from './History.ts'

/** A row as screens show it. */
export interface HistoryLine {
  id: string
  /** `direct` is a key's call without an EntryPoint. `folded` has the marks of address poisoning. */
  kind: 'operation' | 'direct' | 'outside' | 'folded'
  /** In seconds since 1970. */
  time: number
  blockNumber: bigint
  transactionHash: Hex
  operation?: Omit<PastOperation, 'revertData' | 'tokenFee'>
  /** What a paymaster took for the fee. It is not among `transfers`. With a paymaster and none of this, it was free. */
  tokenFee?: { token: Address; amount: bigint }
  /** Why the operation failed, or what to doubt although it did not. */
  reason?: string
  /** Empty where the account made no calls, or the chain does not show them. */
  effects: Effect[]
  transfers: Transfer[]
  omitted: number
  changes: AccountChange[]
  /** This browser's entry for the same operation. */
  entryId?: string
}

export interface HistoryQuery {
  /** A page's `next`. */
  before?: bigint
  /** About how many lines; 25 by default, and at most 500. */
  count?: number
  withFolded?: boolean
}

export interface HistoryPage {
  lines: HistoryLine[]
  /** How many folded lines there are among these, whether or not they were asked for. */
  folded: number
  /** Missing after the oldest row. */
  next?: bigint
}

const maxCount = 500
/** A flood of folded rows must not make one read long. */
const maxPages = 10
const maxRereads = 3

/** The stored lines, newest first. It contacts nobody. */
export async function readLines(
  parts: HistoryParts,
  address: Address,
  chainId: number,
  query: HistoryQuery = {},
): Promise<HistoryPage> {
  const account = parts.accounts.get(address).address
  for (let rereads = 0; ; rereads++) {
    try {
      return await readPage(parts, account, chainId, query)
    } catch (error) {
      if (!(error instanceof OvertakenError) || rereads === maxRereads) throw error
    }
  }
}

async function readPage(
  { store, assets, outbox }: HistoryParts,
  account: Address,
  chainId: number,
  { before, count = 25, withFolded }: HistoryQuery,
): Promise<HistoryPage> {
  const archive = new Archive(store, account, chainId)
  const ledger = await archive.ledger()
  const listed = new Set(assets.listedOn(chainId).map(({ address }) => address))
  const entries = new Map(outbox.entries.value.flatMap((entry) => entry.attempts.map(({ hash }) => [hash, entry])))
  const isWanted = (position: bigint): boolean => before === undefined || position < before

  const page: HistoryPage = { lines: [], folded: 0 }
  for (const { id } of ledger.pages.filter(({ oldest }) => isWanted(oldest)).slice(0, maxPages)) {
    for (const row of await archive.page(ledger, id)) {
      if (!isWanted(row.position)) continue
      const entry = row.operation && entries.get(row.operation.hash)
      for (const line of linesOf(account, entry ? withOwnFee(row, entry) : row, listed)) {
        if (line.kind === 'folded') page.folded++
        if (line.kind !== 'folded' || withFolded) {
          page.lines.push({ ...line, entryId: entry?.id })
        }
      }
      page.next = row.position === ledger.pages.at(-1)?.oldest ? undefined : row.position
      if (page.lines.length >= Math.min(count, maxCount)) return page
    }
  }
  return page
}

/** Only this browser's entry knows which calls approved the fee, and a fee that went to a paymaster's treasury. */
function withOwnFee(row: Row, { account, attempts, outcome }: ActivityEntry): Row {
  const attempt = attempts.find(({ hash }) => hash === row.operation?.hash)
  const token = attempt?.paying?.most?.token
  if (!attempt || !token || !row.operation) return row
  const asked = { ...row, callData: askedCallData(attempt) }
  const amount = 'hash' in outcome ? outcome.charged : undefined
  if (row.operation.tokenFee || !amount) return asked
  const fee = row.transfers.findLast(
    (moved) => moved.asset === token && moved.from === account && moved.amount === amount,
  )
  const transfers = row.transfers.filter((moved) => moved !== fee)
  return { ...asked, transfers, operation: { ...row.operation, tokenFee: { token, amount } } }
}

/** Judged when it is read, since importing a token changes what is believed of it. */
function linesOf(account: Address, row: Row, listed: ReadonlySet<Address>): HistoryLine[] {
  const { position, time, transactionHash, transfers, omitted, changes } = row
  const id = `${transactionHash} ${position}`
  const line = { id, time, blockNumber: blockAt(position), transactionHash, effects: [], omitted, changes }
  if (isOwn(row)) return [{ ...line, ...ownPart(account, row) }]

  const isBait = ({ asset, from, amount }: Transfer): boolean =>
    amount === 0n || (from === account && asset !== undefined && !listed.has(asset))
  const lines: HistoryLine[] = [
    { ...line, kind: 'outside', transfers: transfers.filter((transfer) => !isBait(transfer)) },
    { ...line, id: `${id} folded`, kind: 'folded', transfers: transfers.filter(isBait), changes: [] },
  ]
  return lines.filter((part) => part.transfers.length + part.changes.length > 0)
}

function ownPart(
  account: Address,
  row: Row,
): Pick<HistoryLine, 'kind' | 'operation' | 'tokenFee' | 'reason' | 'effects' | 'transfers'> {
  const { operation, callData, transfers } = row
  const failed = operation?.success === false
  const effects = callData ? effectsOf(account, callData) : []
  const paid = failed ? [] : coinSentBy(account, row, effects)
  // The deposit was the account's all along, and the CSV must not count it as income.
  const isWithdrawal = ({ asset, from }: Transfer): boolean =>
    !asset && entryPointVersion(from) !== undefined && effects.some(({ type }) => type === 'withdrawDeposit')
  const moved = [...paid, ...transfers].filter((transfer) => transfer.amount > 0n && !isWithdrawal(transfer))
  const part = { effects, transfers: moved }
  if (!operation) return { ...part, kind: 'direct' }
  const { revertData, tokenFee, ...shown } = operation
  const reason = failed ? `The operation failed: ${explainRevert(revertData)}.` : doubtAbout(row, effects)
  return { ...part, kind: 'operation', operation: shown, tokenFee, reason }
}

/** A token may refuse a transfer by returning `false`, and the operation then succeeds. */
function doubtAbout({ transfers, omitted }: Row, effects: readonly Effect[]): string | undefined {
  const isUnlogged = (effect: Effect): boolean =>
    effect.type === 'transfer' &&
    !effect.from &&
    effect.amount > 0n &&
    !transfers.some(({ asset, to }) => asset === effect.token && to === effect.to)
  if (omitted > 0 || !effects.some(isUnlogged)) return undefined
  return 'A token logged no transfer for a payment, so that was probably not made.'
}

/** Coin that leaves has no log, so it is read from the calls. */
function coinSentBy(account: Address, { callData, changes }: Row, effects: readonly Effect[]): Transfer[] {
  if (!callData) return []
  const calls = accountContract.decodeCall('actAsSessionKey', callData)?.[1] ?? callsOf(account, callData)
  const created = changes.filter(({ event }) => event === 'ContractCreated')
  const endowments = effects
    .filter((effect) => effect.type === 'createContract')
    .map(({ value }, place) => ({ to: created[place]?.subject ?? account, value }))
  return [...calls, ...endowments]
    .filter(({ to }) => to !== account)
    .map(({ to, value }) => ({ from: account, to, amount: value }))
}
