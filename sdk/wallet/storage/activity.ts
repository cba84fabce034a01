import * as v from 'valibot'
import { recoverySteps } from '../../account/recovererIntent.ts'
import type { Hex } from '../../chain/index.ts'
import { site, way } from './profile.ts'
import type { RecordFormat } from './record.ts'

/** The wallet wrote these itself, and the record is read between Approve and the send, so no checksum is redone. */
const hex = v.custom<Hex>((value) => typeof value === 'string' && /^0x[0-9a-fA-F]*$/.test(value))

const allowance = { token: hex, spender: hex, amount: v.bigint() }

export const sessionTerms = v.object({
  key: hex,
  start: v.number(),
  expiry: v.number(),
  feeAllowance: v.bigint(),
  functions: v.array(v.object({ target: hex, selector: hex })),
  limits: v.array(v.object({ token: hex, amount: v.bigint(), periodSeconds: v.number(), payee: hex })),
})

const effect = v.variant('type', [
  v.object({ type: v.literal('send'), to: hex, value: v.bigint() }),
  /** `from` is left out where it is the account. Of an ERC-721 contract, `amount` is an id, here and in `approve`. */
  v.object({ type: v.literal('transfer'), token: hex, from: v.optional(hex), to: hex, amount: v.bigint() }),
  v.object({
    type: v.literal('transferNfts'),
    token: hex,
    from: v.optional(hex),
    to: hex,
    /** Only ERC-1155 has amounts. */
    items: v.array(v.object({ id: v.bigint(), amount: v.optional(v.bigint()) })),
  }),
  v.object({ type: v.literal('approve'), ...allowance, change: v.picklist(['set', 'increase', 'decrease']) }),
  v.object({ type: v.literal('approveAll'), token: hex, spender: hex, approved: v.boolean() }),
  v.object({ type: v.literal('permit2Approve'), ...allowance, expiry: v.number() }),
  v.object({ type: v.literal('permit2Revoke'), allowances: v.array(v.object({ token: hex, spender: hex })) }),
  v.object({ type: v.literal('wrap'), token: hex, value: v.bigint() }),
  v.object({ type: v.literal('unwrap'), token: hex, amount: v.bigint() }),
  /** From an EntryPoint to the account itself. */
  v.object({ type: v.literal('withdrawDeposit'), amount: v.bigint() }),
  v.object({ type: v.literal('listPaymaster'), paymaster: hex, listed: v.boolean() }),
  v.object({ type: v.literal('setLaterEntryPoint'), entryPoint: hex }),
  v.object({ type: v.literal('certifyFile'), hash: hex, size: v.bigint() }),
  /** The screens decode it, as the notary's ABIs are too large to load with the engine. */
  v.object({ type: v.literal('notaryCall'), to: hex, data: hex }),
  v.object({ type: v.literal('unknownCall'), to: hex, value: v.bigint(), selector: hex, bytes: v.number() }),
  v.object({ type: v.literal('createContract'), value: v.bigint(), bytes: v.number() }),
  v.object({ type: v.literal('nothing') }),
  v.object({ type: v.literal('setRecoverer'), key: hex, delaySeconds: v.number(), feeAllowance: v.bigint() }),
  v.object({ type: v.literal('removeRecoverer'), key: hex }),
  v.object({ type: v.literal('grantSessionKey'), ...sessionTerms.entries }),
  v.object({ type: v.literal('revokeSessionKey'), key: hex }),
  /** The effects after it are this session key's. */
  v.object({ type: v.literal('bySessionKey'), key: hex }),
  v.object({ type: v.literal('handOver'), newOwner: hex }),
  v.object({ type: v.literal('cancelRecovery'), revoke: v.optional(hex) }),
  v.object({ type: v.literal('recoveryStep'), step: v.picklist(recoverySteps), key: hex, newOwner: hex }),
])
/** What a call does, as far as the wallet can tell from the call alone. The dapp has no say in it. */
export type Effect = v.InferOutput<typeof effect>

/** `final` once no reorg is expected to reach it. */
const block = { blockNumber: v.bigint(), blockHash: hex, final: v.boolean() }
/** `hash` is that of the attempt that landed. `fee` is in wei, whoever paid it, and `charged` in the fee's token. */
const inclusion = { hash: hex, fee: v.bigint(), charged: v.optional(v.bigint()), transactionHash: hex, ...block }

const outcome = v.variant('state', [
  /** The wallet keeps offering it to the bundler. `reason` says what holds it up. */
  v.object({ state: v.literal('pending'), reason: v.optional(v.string()) }),
  /** The wallet has stopped offering it. Until its nonce is used, whoever has seen it could still send it. */
  v.object({ state: v.literal('refused'), reason: v.string() }),
  /** An operation that is none of its attempts used the nonce. */
  v.object({ state: v.literal('replaced'), reason: v.string(), ...block }),
  v.object({ state: v.literal('cancelled'), reason: v.string(), ...inclusion }),
  v.object({ state: v.literal('failed'), reason: v.string(), revertData: v.optional(hex), ...inclusion }),
  v.object({ state: v.literal('confirmed'), ...inclusion }),
])
export type Outcome = v.InferOutput<typeof outcome>

const paying = v.object({
  way,
  host: v.optional(v.string()),
  most: v.optional(v.object({ token: hex, symbol: v.string(), decimals: v.number(), amount: v.bigint() })),
  /** How many calls the wallet added at the end, to approve the fee. No call of a dapp's can pass for one. */
  feeCalls: v.number(),
  /** Of the paymaster's quote, in seconds since 1970. */
  validUntil: v.optional(v.number()),
})
/** The terms of an operation that has a paymaster. */
export type Paying = v.InferOutput<typeof paying>

/** `context` is JSON. */
const siteSponsor = v.object({ url: v.string(), context: v.optional(v.string()) })
export type SiteSponsor = v.InferOutput<typeof siteSponsor>

const sharing = v.object({
  /** Of the aggregator. */
  host: v.string(),
  /**
   * `offered`: it is with the aggregator. `failed`: the wallet is finding a way to send it alone, and may be asking.
   * `alone`: the bundler took it as it was signed. `declined`: the user would rather wait for the aggregator.
   */
  state: v.picklist(['offered', 'failed', 'alone', 'declined']),
  /** How the aggregator failed. */
  reason: v.optional(v.string()),
})
/** How an operation that was priced for a shared bundle is faring. */
export type Sharing = v.InferOutput<typeof sharing>

const attempt = v.object({
  hash: hex,
  /** Signed, so that it can be sent again with no key. */
  operation: v.object({
    sender: hex,
    nonce: v.bigint(),
    factory: v.optional(hex),
    factoryData: v.optional(hex),
    callData: hex,
    callGasLimit: v.bigint(),
    verificationGasLimit: v.bigint(),
    preVerificationGas: v.bigint(),
    maxFeePerGas: v.bigint(),
    maxPriorityFeePerGas: v.bigint(),
    paymaster: v.optional(hex),
    paymasterData: v.optional(hex),
    paymasterVerificationGasLimit: v.optional(v.bigint()),
    paymasterPostOpGasLimit: v.optional(v.bigint()),
    signature: hex,
  }),
  paying: v.optional(paying),
  sharing: v.optional(sharing),
  /** Milliseconds since 1970. */
  sentAt: v.number(),
  refused: v.boolean(),
  /** It was passed on for signatures, so this wallet cannot send it. */
  unsigned: v.optional(v.literal(true)),
})
export type Attempt = v.InferOutput<typeof attempt>

const entry = v.object({
  id: v.string(),
  account: hex,
  chainId: v.number(),
  version: v.picklist(['0.6', '0.7', '0.8']),
  nonce: v.bigint(),
  /** Where in the logs to begin looking for it. */
  fromBlock: v.bigint(),
  site: v.optional(site),
  /** Of the request that it carries out. */
  token: v.optional(v.string()),
  /** Its id in EIP-5792. */
  batchId: v.optional(v.string()),
  /** Kept however old it is, as a multi-send has yet to learn its outcome. */
  pinned: v.optional(v.boolean()),
  /** It sends all of an asset that its fee leaves, so each attempt has an amount of its own. */
  sweeps: v.optional(v.boolean()),
  /** Kept so that a speed-up can ask it again. */
  sponsor: v.optional(siteSponsor),
  effects: v.array(effect),
  /** The first, and those that speed it up or cancel it. They share the nonce, so at most one lands. */
  attempts: v.tupleWithRest([attempt], attempt),
  /** Each that it has been seen in. After a reorg, a dapp still asks for the old one. */
  transactions: v.array(hex),
  outcome,
})
/** One thing that the user approved, and what became of it. */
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

/** Whether the calls that were asked for ran on the chain, with success or without. */
export function hasRun(outcome: Outcome): outcome is Outcome & { state: 'confirmed' | 'failed' } {
  return outcome.state === 'confirmed' || outcome.state === 'failed'
}
