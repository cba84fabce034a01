import type { Address, NodeClient } from '../../../sdk/chain/index.ts'
import { type EntryPointVersion, getDeposit } from '../../../sdk/userop/index.ts'

/** The deposit at an EntryPoint, as it was at most `maxAgeMs` ago. */
export type ReadDeposit = (version: EntryPointVersion, maxAgeMs: number) => Promise<bigint>

export function cachedDeposits(node: NodeClient, paymaster: Address): ReadDeposit {
  const readings = new Map<EntryPointVersion, { at: number; wei: Promise<bigint> }>()
  return (version, maxAgeMs) => {
    const last = readings.get(version)
    if (last && performance.now() - last.at < maxAgeMs) return last.wei
    const wei = getDeposit(node, version, paymaster)
    readings.set(version, { at: performance.now(), wei })
    wei.catch(() => readings.delete(version))
    return wei
  }
}
