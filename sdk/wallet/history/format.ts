// What is stored of an account's past on one network. All of it is a cache of the chain.
import * as v from 'valibot'
import type { Hex } from '../../chain/index.ts'

/** The wallet wrote these itself, so no checksum is redone. */
const hex = v.custom<Hex>((value) => typeof value === 'string' && value.startsWith('0x'))

const transfer = v.object({
  /** Missing for the network's coin. */
  asset: v.optional(hex),
  from: hex,
  to: hex,
  amount: v.bigint(),
  /** Of an NFT. */
  id: v.optional(v.bigint()),
})
export type Transfer = v.InferOutput<typeof transfer>

export const accountEvents = [
  'OwnerChanged',
  'RecovererSet',
  'RecovererRemoved',
  'RecoveryStarted',
  'RecoveryWithdrawn',
  'RecoveryCancelled',
  'RecoveryFinished',
  'SessionKeyGranted',
  'SessionKeyRevoked',
  'ContractCreated',
  'LaterEntryPointSet',
  'PaymasterListed',
] as const

/** `subject` is the last address that the event indexes. */
const change = v.object({ event: v.picklist(accountEvents), subject: hex })
export type AccountChange = v.InferOutput<typeof change>

const operation = v.object({
  hash: hex,
  success: v.boolean(),
  fee: v.bigint(),
  paymaster: v.optional(hex),
  /** What the paymaster took. Its transfers are not among the row's. */
  tokenFee: v.optional(v.object({ token: hex, amount: v.bigint() })),
  revertData: v.optional(hex),
})
export type PastOperation = v.InferOutput<typeof operation>

const row = v.object({
  /** Orders rows as the chain does. */
  position: v.bigint(),
  /** The block's, in seconds since 1970. */
  time: v.number(),
  transactionHash: hex,
  operation: v.optional(operation),
  /** What the account was called with, by an EntryPoint or directly. */
  callData: v.optional(hex),
  transfers: v.array(transfer),
  /** How many more transfers there were than are kept. */
  omitted: v.number(),
  changes: v.array(change),
})
/** One operation of the account, or all else that one transaction did to it. */
export type Row = v.InferOutput<typeof row>
export const pageSchema = v.array(row)

const grant = v.object({
  kind: v.picklist(['token', 'nft', 'collection', 'permit2']),
  asset: hex,
  spender: hex,
  id: v.optional(v.bigint()),
  /** Whether it was logged while the account's own calls ran. */
  own: v.boolean(),
  /** Whether it is only guessed from one of those calls. */
  unlogged: v.optional(v.boolean()),
})
/** An approval that a log or a call tells of. Only a call to that contract tells whether it is open. */
export type Grant = v.InferOutput<typeof grant>

/** What other screens need of the rows, so that they need not read them all. */
export const digestSchema = v.object({ payees: v.array(hex), grants: v.array(grant) })
export type Digest = v.InferOutput<typeof digestSchema>

const span = v.object({
  low: v.bigint(),
  high: v.bigint(),
  /** How many more ranges the scan may ask for below it, before the user must ask. */
  credit: v.number(),
})
/** Blocks that have been searched. */
export type Span = v.InferOutput<typeof span>

const mark = v.object({ number: v.bigint(), hash: hex })
export type Mark = v.InferOutput<typeof mark>

export const ledgerSchema = v.object({
  /** Rises with each write. */
  revision: v.number(),
  /** The revision that last changed a row or a grant. */
  edition: v.number(),
  /** Newest first, as is all below. A page's content never changes: a new one takes its place. */
  pages: v.array(v.object({ id: v.string(), newest: v.bigint(), oldest: v.bigint(), size: v.number() })),
  spans: v.array(span),
  /** The latest block that was seen, and one that an ordinary reorg does not reach. */
  marks: v.array(mark),
  /** The widest range of logs that the node is thought to accept. */
  width: v.optional(v.bigint()),
  /** The block that created the account. */
  createdIn: v.optional(v.bigint()),
  /** Set once the node has refused to search all contracts. */
  listedOnly: v.optional(v.boolean()),
})
export type Ledger = v.InferOutput<typeof ledgerSchema>

export function positionOf(blockNumber: bigint, logIndex = 0n): bigint {
  return (blockNumber << 32n) + logIndex
}

export function blockAt(position: bigint): bigint {
  return position >> 32n
}

/** Whether the row's transfers happened in calls that the account made. */
export function isOwn({ operation, callData }: Row): boolean {
  return operation !== undefined || callData !== undefined
}
