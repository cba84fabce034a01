import * as v from 'valibot'
import * as wire from '../chain/wire.ts'

const id = wire.address

/** A key of the wallet's own phrase, at `m/44'/60'/0'/0/position`. */
const phrase = v.object({ kind: v.literal('phrase'), id, position: v.pipe(v.number(), v.safeInteger(), v.minValue(0)) })
const ledger = v.object({ kind: v.literal('ledger'), id, path: v.pipe(v.string(), v.maxLength(64)) })
/** An EOA in another wallet, reached by EIP-1193. */
const external = v.object({ kind: v.literal('external'), id })
/** An EOA behind a social login. */
const social = v.object({ kind: v.literal('social'), id })

const single = v.variant('kind', [
  phrase,
  /** The first key of another phrase, which is typed each time and never stored. */
  v.object({ kind: v.literal('paper'), id }),
  /** `x` and `y` are the P-256 public key. */
  v.object({ kind: v.literal('passkey'), id, credentialId: wire.hex, x: wire.hash, y: wire.hash }),
  ledger,
  external,
  social,
  /** Of the phrase at the position of `source`, or made from a signature by `source`. */
  v.object({
    kind: v.literal('bls'),
    id,
    publicKey: v.pipe(wire.hex, v.length(2 + 2 * 192, 'must be 192 bytes')),
    source: v.variant('kind', [phrase, ledger, external, social]),
  }),
  /** An ERC-1271 contract. */
  v.object({ kind: v.literal('contract'), id }),
  /** Known by its id alone. Its holder signs elsewhere, by link or file. */
  v.object({ kind: v.literal('remote'), id }),
])

export const maxMembers = 16

export const keyDescriptor = v.variant('kind', [
  single,
  v.object({
    kind: v.literal('threshold'),
    id,
    threshold: v.pipe(v.number(), v.integer(), v.minValue(1)),
    members: v.pipe(v.array(single), v.maxLength(maxMembers)),
  }),
])

/** Where a key is and how to reach it. It holds no secret. */
export type KeyDescriptor = v.InferOutput<typeof keyDescriptor>
export type SingleKeyDescriptor = v.InferOutput<typeof single>
export type KeyKind = KeyDescriptor['kind']
export type DescriptorOf<Kind extends KeyKind> = Extract<KeyDescriptor, { kind: Kind }>
