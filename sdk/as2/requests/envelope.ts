import { AbiCoder, type JsonFragmentType, keccak256, ParamType, ZeroHash } from 'ethers'
import * as v from 'valibot'
import { type Address, type Hex, zeroAddress } from '../../chain/index.ts'
import * as wire from '../../chain/wire.ts'
import { commitmentOf, randomSalt, salted } from '../salted.ts'
import { signatureRequestsAbi } from './contracts.generated.ts'

/** The first three are the contract's. */
export const requestLimits = { documents: 20, signers: 20, labelBytes: 64, embeddedBytes: 10_000_000 } as const

export const noHash = ZeroHash as Hex

const text = (max: number) => v.pipe(v.string(), v.maxLength(max, `must have at most ${max} characters`))
const someHash = v.pipe(wire.hash, v.notValue(noHash, 'must not be zero'))

function listOf<Item extends v.GenericSchema>(item: Item, max: number) {
  const message = `must number from 1 to ${max}`
  return v.pipe(v.array(v.unknown()), v.minLength(1, message), v.maxLength(max, message), v.array(item))
}

const signer = v.object({
  address: v.pipe(wire.address, v.notValue(zeroAddress, 'must not be the zero address')),
  name: v.optional(text(200), ''),
})

export const envelopeSchema = v.object({
  chainId: v.pipe(v.number(), v.safeInteger(), v.minValue(1)),
  requester: wire.address,
  salt: wire.hash,
  subject: text(200),
  note: v.optional(text(2000), ''),
  /** The type of signature. Unlike the other texts, it is public. */
  label: v.optional(
    v.pipe(
      v.string(),
      v.maxBytes(requestLimits.labelBytes, `must have at most ${requestLimits.labelBytes} bytes`),
      v.check((label) => !/\p{Surrogate}/u.test(label), 'must not hold half of a character'),
    ),
    '',
  ),
  documents: listOf(v.object({ name: text(255), hash: someHash }), requestLimits.documents),
  signers: v.pipe(
    listOf(signer, requestLimits.signers),
    v.check((all) => new Set(all.map(({ address }) => address)).size === all.length, 'must all be different'),
  ),
  isOrdered: v.optional(v.boolean(), false),
  /** In seconds since 1970. */
  expiresAt: v.optional(v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(2 ** 40 - 1))),
  paymentClause: v.optional(someHash),
  timeClause: v.optional(someHash),
  /** The clauses' texts. The id does not cover them: check each against its clause. */
  secrets: v.optional(v.pipe(v.record(text(200), salted), v.maxEntries(100, 'must number at most 100')), {}),
  /** Why it was declined or cancelled, once it was. */
  reason: v.optional(salted),
})

/** All that a request says. The chain holds its addresses and hashes; the texts travel only in this. */
export type RequestEnvelope = v.InferOutput<typeof envelopeSchema>

export type RequestDraft = Omit<v.InferInput<typeof envelopeSchema>, 'salt' | 'reason'> & {
  /** Default: a random one. With the same salt the same draft has the same id, and cannot be recorded twice. */
  salt?: Hex
}

/** @throws With the name of the field that is wrong. */
export function createRequestEnvelope(draft: RequestDraft): RequestEnvelope {
  const parsed = v.safeParse(envelopeSchema, { ...draft, salt: draft.salt ?? randomSalt() }, { abortEarly: true })
  if (!parsed.success) throw new Error(`The request's ${wire.describeIssue(parsed.issues, 'draft')}.`)
  return parsed.output
}

interface Terms {
  documents: Hex[]
  signers: Address[]
  isOrdered: boolean
  expiresAt: number
  label: string
  details: Hex
  paymentClause: Hex
  timeClause: Hex
}

export function termsOf(envelope: RequestEnvelope): Terms {
  const { salt, subject, note, documents, signers } = envelope
  const texts = [subject, note, documents.map(({ name }) => name), signers.map(({ name }) => name)]
  return {
    documents: documents.map(({ hash }) => hash),
    signers: signers.map(({ address }) => address),
    isOrdered: envelope.isOrdered,
    expiresAt: envelope.expiresAt ?? 0,
    label: envelope.label,
    details: commitmentOf({ salt, text: JSON.stringify(texts) }),
    paymentClause: envelope.paymentClause ?? noHash,
    timeClause: envelope.timeClause ?? noHash,
  }
}

/** The id that the request has once its requester sends it. It changes with any of the terms and texts. */
export function requestIdOf(envelope: RequestEnvelope): Hex {
  const entry = signatureRequestsAbi.find(({ name }) => name === 'request')
  const types = ['uint256', 'address', ParamType.from(entry?.inputs[0] as JsonFragmentType)]
  return keccak256(
    AbiCoder.defaultAbiCoder().encode(types, [envelope.chainId, envelope.requester, termsOf(envelope)]),
  ) as Hex
}
