import { factoryAddress } from '../../account/index.ts'
import { findLogs, type LogPiece } from '../../chain/findLogs.ts'
import type { Address, Log, NodeClient } from '../../chain/index.ts'
import { addGrants } from '../allowances/grants.ts'
import { Archive, OvertakenError } from './Archive.ts'
import { type AccountLogs, accountLogs } from './accountLogs.ts'
import { type Digest, isOwn, type Ledger, type Mark, positionOf } from './format.ts'
import type { HistoryParts } from './History.ts'
import { payeesIn } from './payees.ts'
import { readHeader } from './readHeader.ts'
import { type Findings, readRows } from './readRows.ts'
import { cover, cutAbove, fullCredit, type Gap, gapsOf } from './spans.ts'

export interface HistoryProgress {
  /** `scanning` asks for another step at once. `paused` waits for the user to look further back. */
  state: 'scanning' | 'paused' | 'complete'
  /** Every block from this one to `latest` has been searched. */
  reached: bigint
  latest: bigint
  /** Whether that includes the account's creation, before which it could approve nothing. */
  sawCreation: boolean
  /** Whether the node has refused to search any but the listed assets. */
  listedOnly: boolean
  /** Changes whenever the rows or the grants do. */
  edition: number
}

interface Scan {
  parts: HistoryParts
  account: Address
  chainId: number
  node: NodeClient
  logs: AccountLogs
  archive: Archive
  ledger: Ledger
  latest: bigint
  listed: ReadonlySet<Address>
}

/** A step ends at the first write after this, so that a service worker's death loses little. */
const stepMs = 1500
/** Read again with each new block: behind one address, the node that gave the logs may have been behind. */
const overlap = 4n
const reorgDepth = 256n
/** The logs whose blocks and transactions are read at once. Public nodes limit bursts. */
const sliceSize = 20

/** Searches the newest blocks that have not been searched, for a moment, and stores what it finds. */
export async function scanStep(
  parts: HistoryParts,
  address: Address,
  chainId: number,
  further: boolean,
): Promise<HistoryProgress> {
  const account = parts.accounts.get(address).address
  const node = parts.networks.node(chainId)
  const floor = BigInt(parts.networks.get(chainId).firstBlock ?? 0)
  const listed = parts.assets.listedOn(chainId).map((asset) => asset.address)
  const archive = new Archive(parts.store, account, chainId)
  const [ledger, head] = await Promise.all([archive.ledger(), node.getBlock()])
  const logs = accountLogs(node, account, listed)
  const scan: Scan = {
    parts,
    account,
    chainId,
    node,
    logs,
    archive,
    ledger,
    latest: head.number,
    listed: new Set(listed),
  }
  const nextGap = (): Gap | undefined => gapsOf(scan.ledger.spans, floor, scan.latest).find(({ credit }) => credit > 0)

  try {
    if (ledger.marks[0]?.hash !== head.hash) await advanceTo(scan, { number: head.number, hash: head.hash })
    if (further) {
      scan.ledger = { ...scan.ledger, spans: scan.ledger.spans.map((span) => ({ ...span, credit: fullCredit })) }
    }
    const deadline = Date.now() + stepMs
    // Two gaps at least, or a slow node on a fast chain would leave time for the new blocks only.
    for (let gap = nextGap(), done = 0; gap && (done < 2 || Date.now() < deadline); gap = nextGap(), done++) {
      await search(scan, gap, deadline)
    }
  } catch (error) {
    if (!(error instanceof OvertakenError)) throw error
    return { ...progressOf(await archive.ledger(), floor, head.number), state: 'scanning' }
  }
  return progressOf(scan.ledger, floor, head.number)
}

function progressOf({ spans, createdIn, listedOnly, edition }: Ledger, floor: bigint, latest: bigint): HistoryProgress {
  const gaps = gapsOf(spans, floor, latest)
  const reached = gaps[0] ? gaps[0].toBlock + 1n : floor
  const state = gaps.length === 0 ? 'complete' : gaps.some(({ credit }) => credit > 0) ? 'scanning' : 'paused'
  const sawCreation = createdIn !== undefined && createdIn >= reached
  return { state, reached, latest, sawCreation, listedOnly: listedOnly ?? false, edition }
}

/** Moves the marks to a new latest block, and drops what a reorg has undone. */
async function advanceTo(scan: Scan, head: Mark): Promise<void> {
  const { node, ledger } = scan
  const [anchor, ...present] = await Promise.all([
    readHeader(node, head.number > reorgDepth ? head.number - reorgDepth : 0n),
    ...ledger.marks.map(({ number }) => readHeader(node, number)),
  ])
  const marks = anchor ? [head, { number: anchor.number, hash: anchor.hash }] : [head]
  const [tip] = ledger.marks
  const kept = ledger.marks.find(({ hash, number }, place) => present[place]?.hash === hash && number <= head.number)
  if (kept === tip) {
    // The oldest block stays covered, as its span holds the credit.
    const low = ledger.spans[0]?.low ?? 0n
    const reread = (tip?.number ?? 0n) - overlap
    scan.ledger = { ...ledger, marks, spans: cutAbove(ledger.spans, reread > low ? reread : low) }
    return
  }
  const last = kept?.number ?? -1n
  const createdIn = ledger.createdIn !== undefined && ledger.createdIn <= last ? ledger.createdIn : undefined
  scan.ledger = await scan.archive.save(
    { ...ledger, marks, createdIn, spans: cutAbove(ledger.spans, last) },
    { rows: [], from: positionOf(last + 1n), to: positionOf((tip as Mark).number + 1n) },
  )
}

async function search(scan: Scan, { credit, ...range }: Gap, deadline: number): Promise<void> {
  // A step on a slow node is too short for `findLogs` to widen by itself.
  const width = scan.ledger.width && 2n * scan.ledger.width
  for await (const piece of findLogs(scan.logs.node, range, { newestFirst: true, width })) {
    if (scan.ledger.listedOnly && !scan.logs.listedOnly()) {
      // The user has changed to a node that searches every contract, so all is searched again.
      scan.ledger = await scan.archive.save({ ...scan.ledger, spans: [], listedOnly: false })
      return
    }
    const isLast = piece.fromBlock === range.fromBlock
    // The last piece is as wide as what was left, and says nothing about the node.
    if (!isLast) scan.ledger = { ...scan.ledger, width: piece.toBlock - piece.fromBlock + 1n }
    for (const slice of slicesOf(piece)) {
      const isWhole = slice.fromBlock === piece.fromBlock
      // The credit bounds a crawl through empty blocks, and must not cut a busy account's history short.
      if (isWhole && piece.logs.length < sliceSize) credit--
      const isLate = Date.now() >= deadline
      // In a crowded stretch, the next step would fetch most of these logs again only to drop them.
      if (isLate && !isWhole) scan.ledger = { ...scan.ledger, width: piece.toBlock - slice.fromBlock + 1n }
      await take(scan, slice, credit)
      if (isLate) return
    }
    if (credit === 0 || Date.now() >= deadline) return
  }
}

/** Whole blocks, newest first, that together are the piece. */
function* slicesOf({ logs, fromBlock, toBlock }: LogPiece): Generator<LogPiece> {
  let slice: Log[] = []
  for (const log of logs) {
    if (slice.length >= sliceSize && slice.at(-1)?.blockNumber !== log.blockNumber) {
      yield { logs: slice, fromBlock: log.blockNumber + 1n, toBlock }
      slice = []
      toBlock = log.blockNumber
    }
    slice.push(log)
  }
  yield { logs: slice, fromBlock, toBlock }
}

async function take(scan: Scan, { logs, fromBlock, toBlock }: LogPiece, credit: number): Promise<void> {
  const { parts, account, chainId, archive, ledger } = scan
  const findings = await readRows(scan.node, account, logs, scan.latest, scan.listed)
  const digest = logs.length > 0 ? await digestWith(scan, findings) : undefined
  // The wallet may have been erased while the node was answering.
  parts.accounts.get(account)

  const arrivals = findings.rows
    .toReversed()
    .flatMap(({ transfers }) => transfers)
    .flatMap(({ asset, to, amount, id }) =>
      asset && to === account && amount > 0n ? [{ chainId, account, address: asset, id }] : [],
    )
  if (arrivals.length > 0) await parts.assets.notice(arrivals)
  scan.ledger = await archive.save(
    {
      ...ledger,
      spans: cover(ledger.spans, { low: fromBlock, high: toBlock, credit }),
      createdIn: logs.find(({ address }) => address === factoryAddress)?.blockNumber ?? ledger.createdIn,
      listedOnly: ledger.listedOnly || scan.logs.listedOnly(),
    },
    { rows: findings.rows, from: positionOf(fromBlock), to: positionOf(toBlock + 1n), digest },
  )
}

/** Undefined if the findings add nothing. */
async function digestWith(scan: Scan, { rows, grants }: Findings): Promise<Digest | undefined> {
  const { account, archive, listed } = scan
  const paid = rows.flatMap((row) =>
    isOwn(row) && row.callData && row.operation?.success !== false ? payeesIn(account, row.callData) : [],
  )
  if (paid.length + grants.length === 0) return undefined
  const known = await archive.digest()
  return { payees: [...new Set([...known.payees, ...paid])], grants: addGrants(known.grants, grants, listed) }
}
