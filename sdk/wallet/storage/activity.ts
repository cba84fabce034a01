import * as v from 'valibot'
import { recoverySteps } from '../../account/index.ts'
import * as wire from '../../chain/wire.ts'
import { site } from './profile.ts'
import type { RecordFormat } from './record.ts'

const effect = v.variant('type', [
  v.object({ type: v.literal('send'), to: wire.address, value: v.bigint() }),
  v.object({ type: v.literal('certifyFile'), hash: wire.hash, size: v.bigint() }),
  v.object({
    type: v.literal('unknownCall'),
    to: wire.address,
    value: v.bigint(),
    selector: wire.hex,
    bytes: v.number(),
  }),
  v.object({ type: v.literal('setRecoverer'), key: wire.address, delaySeconds: v.number(), feeAllowance: v.bigint() }),
  v.object({ type: v.literal('removeRecoverer'), key: wire.address }),
  v.object({ type: v.literal('handOver'), newOwner: wire.address }),
  v.object({ type: v.literal('cancelRecovery'), revoke: v.optional(wire.address) }),
  v.object({
    type: v.literal('recoveryStep'),
    step: v.picklist(recoverySteps),
    key: wire.address,
    newOwner: wire.address,
  }),
])
/** What a call does, as far as the wallet can tell from the call alone. The dapp has no say in it. */
export type Effect = v.InferOutput<typeof effect>

const outcome = v.variant('state', [
  v.object({ state: v.literal('pending') }),
  /** The bundler was lost sight of. The operation may still land. */
  v.object({ state: v.literal('unconfirmed'), reason: v.string() }),
  v.object({ state: v.literal('failed'), reason: v.string(), fee: v.bigint(), transactionHash: wire.hash }),
  v.object({ state: v.literal('confirmed'), fee: v.bigint(), transactionHash: wire.hash }),
])
export type Outcome = v.InferOutput<typeof outcome>

const entry = v.object({
  id: v.string(),
  /** The operation's hash. */
  hash: wire.hash,
  account: wire.address,
  chainId: v.number(),
  site: v.optional(site),
  /** For an operation that went without a bundler: where in the logs to look for it. */
  plain: v.optional(v.object({ version: v.picklist(['0.6', '0.7', '0.8']), fromBlock: v.bigint() })),
  effects: v.array(effect),
  /** Milliseconds since 1970. */
  sentAt: v.number(),
  outcome,
})
export type ActivityEntry = v.InferOutput<typeof entry>

/** The operations sent from this browser, newest first. */
export const activityFormat: RecordFormat<ActivityEntry[]> = {
  name: 'activity',
  version: 1,
  // A damaged line of history must not keep the wallet from opening.
  schema: v.pipe(
    v.fallback(v.array(v.unknown()), []),
    v.transform((lines) => lines.filter((line) => v.is(entry, line)) as ActivityEntry[]),
  ),
  initial: [],
}
