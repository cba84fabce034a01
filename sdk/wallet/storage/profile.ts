import * as v from 'valibot'
import * as wire from '../../chain/wire.ts'
import type { RecordFormat } from './record.ts'

const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0))

export const site = v.object({ origin: v.string(), reportedBy: v.optional(v.string()) })

/** A key that this wallet can sign with. */
const key = v.object({ kind: v.literal('phrase'), id: wire.address, position: count })
export type KeyRecord = v.InferOutput<typeof key>

/** With all that its address follows from, so that a later release's factory cannot move it. */
const account = v.object({
  address: wire.address,
  name: v.string(),
  factory: wire.address,
  firstOwner: wire.address,
  index: count,
})
export type AccountRecord = v.InferOutput<typeof account>

/** A site sees the one account that it was connected to, whichever the wallet is showing. */
const permission = v.object({ site, account: wire.address, chainId: count })
export type Permission = v.InferOutput<typeof permission>

const profile = v.object({
  keys: v.array(key),
  accounts: v.array(account),
  selectedAccount: v.optional(wire.address),
  permissions: v.array(permission),
  autoLockMinutes: v.pipe(count, v.minValue(1)),
})
/** All that the wallet remembers and that is not secret. */
export type Profile = v.InferOutput<typeof profile>

export const profileFormat: RecordFormat<Profile> = {
  name: 'profile',
  version: 1,
  schema: profile,
  initial: { keys: [], accounts: [], permissions: [], autoLockMinutes: 15 },
}
