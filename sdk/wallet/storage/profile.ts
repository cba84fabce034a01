import * as v from 'valibot'
import { networkSchema, paymasterSettingsSchema } from '../../chain/config.ts'
import * as wire from '../../chain/wire.ts'
import { keyDescriptor } from '../../keys/descriptor.ts'
import type { RecordFormat } from './record.ts'

/** In minutes. */
export const autoLockChoices: readonly number[] = [1, 5, 15, 60, 240]

const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0))

export const site = v.object({ origin: v.string(), reportedBy: v.optional(v.string()) })

/** With all that its address follows from, so that a later release's factory cannot move it. */
const account = v.object({
  address: wire.address,
  name: v.string(),
  factory: wire.address,
  firstOwner: wire.address,
  index: v.bigint(),
  // The rest is what the user chose. Each network is compared with it, and none can change it.
  owner: wire.address,
  formerOwners: v.array(wire.address),
  /** The hand-overs and recoveries that the user has approved, until their network shows them done. */
  pending: v.array(v.object({ chainId: count, owner: wire.address, starter: v.optional(wire.address) })),
  recoverers: v.array(v.object({ key: wire.address, delaySeconds: count, feeAllowance: v.bigint() })),
  revoked: v.array(wire.address),
})
export type AccountRecord = v.InferOutput<typeof account>

/** A site sees the one account that it was connected to, whichever the wallet is showing. */
const permission = v.object({ site, account: wire.address, chainId: count, grantedAt: count })
export type Permission = v.InferOutput<typeof permission>

const contact = v.object({ address: wire.address, name: v.string() })
export type Contact = v.InferOutput<typeof contact>

const endpoints = v.pick(networkSchema, [
  'chainId',
  'nodeUrl',
  'fallbackNodeUrls',
  'bundlerUrl',
  'fallbackBundlerUrls',
  'entryPoint',
  'explorerUrl',
])
export type EditedEndpoints = v.InferOutput<typeof endpoints>

export const way = v.variant('type', [
  v.object({ type: v.literal('coin') }),
  v.object({ type: v.literal('siteSponsor') }),
  v.object({ type: v.literal('sponsored') }),
  v.object({ type: v.picklist(['prepaid', 'postpaid']), token: wire.address }),
])

const profile = v.object({
  /** The keys that the wallet knows how to reach. The first is the one that it was opened with. */
  keys: v.array(keyDescriptor),
  /** What the user calls a key, by its id. Names never go on chain. */
  keyNames: v.record(v.string(), v.string()),
  accounts: v.array(account),
  selectedAccount: v.optional(wire.address),
  selectedChainId: v.optional(count),
  permissions: v.array(permission),
  /** The chains that sites have chosen without being connected. */
  visitors: v.array(v.object({ site, chainId: count })),
  /** Those that the user has added. */
  networks: v.array(networkSchema),
  /** The user's URLs for configured networks. Apart from `networks`, so that a site's can never replace those. */
  endpoints: v.optional(v.array(endpoints), []),
  /** The user's choice for a network, which no site can make. Without `settings`, the configured one is switched off. */
  paymasters: v.optional(v.array(v.object({ chainId: count, settings: v.optional(paymasterSettingsSchema) })), []),
  /** Likewise for aggregators. */
  aggregators: v.optional(v.array(v.object({ chainId: count, url: networkSchema.entries.aggregatorUrl })), []),
  /** By chain id, how the user last chose to pay. */
  lastWays: v.optional(v.record(v.string(), way), {}),
  /** The address book. */
  contacts: v.array(contact),
  hideBalances: v.boolean(),
  autoLockMinutes: v.pipe(count, v.minValue(1)),
})
/** All that the wallet remembers and that is not secret. */
export type Profile = v.InferOutput<typeof profile>

export const profileFormat: RecordFormat<Profile> = {
  name: 'profile',
  version: 1,
  schema: profile,
  initial: {
    keys: [],
    keyNames: {},
    accounts: [],
    permissions: [],
    visitors: [],
    networks: [],
    endpoints: [],
    paymasters: [],
    aggregators: [],
    lastWays: {},
    contacts: [],
    hideBalances: false,
    autoLockMinutes: 15,
  },
}
