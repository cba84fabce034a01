import * as v from 'valibot'
import type { Address } from '../../chain/index.ts'
import { refuseNewer } from './record.ts'
import type { Store } from './store.ts'

const version = 1
const balances = v.object({
  /** In milliseconds since 1970. */
  readAt: v.number(),
  coin: v.bigint(),
  /** By address, and for an NFT its id. A contract that gave no balance is left out. */
  amounts: v.record(v.string(), v.bigint()),
})
export type Balances = v.InferOutput<typeof balances>

const record = v.object({ version: v.literal(version), data: balances })
const nameOf = (account: Address, chainId: number): string => `balances/${chainId}/${account}`

/** It is only a cache, so one that is damaged or of another version counts as none. */
export async function loadBalances(store: Store, account: Address, chainId: number): Promise<Balances | undefined> {
  const stored = await store.get(nameOf(account, chainId))
  return v.is(record, stored) ? stored.data : undefined
}

/** @throws If what is stored is from a newer release. */
export function saveBalances(store: Store, account: Address, chainId: number, data: Balances): Promise<void> {
  return store.update(nameOf(account, chainId), (stored) => {
    refuseNewer('balance', version, stored)
    return { version, data }
  })
}
