import type { Address, Hex } from '../../../sdk/chain/index.ts'
import type { EntryPointVersion, TokenWay } from '../../../sdk/userop/index.ts'

export type Way = 'sponsored' | TokenWay

/** In UTC. A week starts on Monday. */
export const periods = ['day', 'week', 'month', 'total'] as const
export type Period = (typeof periods)[number]

/** A limit on a project's free gas: on all of it, or on each address's part. */
export type Limit = { per: 'address' | 'project'; period: Period; count?: number; wei?: bigint }

export type Budget = {
  /** These count sponsored operations only. */
  limits?: readonly Limit[]
  /** The most wei under this policy in a day, whatever the way. */
  dailyCap?: bigint
  /** The most wei of the project's postpaid quotes that are open, and its operations that went unpaid. */
  creditCap?: bigint
}

/** What a quote would take from a budget. */
export type Claim = {
  version: EntryPointVersion
  sender: Address
  nonce: bigint
  projectId: string
  policyId: string
  way: Way
  /** The most that the operation can cost the deposit. */
  wei: bigint
}

export type SignedQuote = Claim & {
  /** The operation's hash, with the signed paymaster data in it. */
  hash: Hex
  validUntil: number
  /** The token, and the most of it that can be charged. */
  charge?: { token: Address; most: bigint }
}

export type Refusal = { kind: 'limit' | 'dailyCap' | 'credit' | 'debt' | 'deposit'; reason: string }
