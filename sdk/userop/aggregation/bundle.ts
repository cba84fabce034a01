import type { Address, Hex } from '../../chain/index.ts'
import type { Operation } from '../operation.ts'

/** Operations of BLS keys under one proof. */
export interface Bundle {
  version: '0.7' | '0.8'
  /** In the order in which they run, with signatures that have no proof. */
  operations: readonly Operation[]
  /** The sum of their proofs. */
  proof: Hex
  /** Who receives the fees. */
  beneficiary: Address
  /** Who will send the transaction. If that is the beneficiary, the shorter layers leave the address out. */
  from?: Address
}

export interface BundleCall {
  to: Address
  data: Hex
}
