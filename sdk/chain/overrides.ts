import { type Address, type Hex, toQuantity } from './primitives.ts'

/** State to pretend for the length of one simulation. */
export type StateOverrides = Record<
  Address,
  {
    balance?: bigint
    nonce?: bigint
    code?: Hex
    /** Replaces all storage. */
    state?: Record<Hex, Hex>
    /** Replaces these slots. */
    stateDiff?: Record<Hex, Hex>
  }
>

export function overridesToRpc(overrides: StateOverrides): unknown {
  return JSON.parse(JSON.stringify(overrides, (_, value) => (typeof value === 'bigint' ? toQuantity(value) : value)))
}
