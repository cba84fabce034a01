import type { Address, NodeClient } from '../../sdk/chain/index.ts'
import type { LocalKey } from '../../sdk/keys/index.ts'
import type { DataFee } from './findDataFee.ts'
import type { Attempt, Entry, Pool } from './openPool.ts'

export type Version = Entry['entryPoint']

export interface Rules {
  /** A bundle leaves once this many operations wait, */
  bundleSize: number
  /** or once one has waited this long. */
  maxAgeMs: number
  /** Quotes split a bundle's own cost among this many operations. A smaller bundle waits until it pays. */
  sharedBy: number
  maxPool: number
  maxPerSender: number
  /** After this long, a transaction that has not landed is replaced. */
  stuckAfterMs: number
  /** Sparekey paymasters whose operators are trusted. */
  paymasters: readonly Address[]
  /** Whether the surplus is spent on registering the keys and addresses of senders who return. */
  register: boolean
}

export const defaultRules: Rules = {
  bundleSize: 20,
  maxAgeMs: 10_000,
  sharedBy: 1,
  maxPool: 1000,
  maxPerSender: 4,
  stuckAfterMs: 60_000,
  paymasters: [],
  register: false,
}

export function isOverdue({ stuckAfterMs }: Rules, { sentAt }: Attempt): boolean {
  return Date.now() - sentAt >= stuckAfterMs
}

/** What the parts of a running aggregator share. */
export interface Context {
  node: NodeClient
  chainId: number
  versions: Version[]
  dataFee: DataFee
  /** Sends the bundles, and receives their fees. */
  key: LocalKey
  pool: Pool
  rules: Rules
  warn(sentence: string): void
}
