// A request for signatures, as it travels between wallets in a link or a file. It holds no secret.
import { hexlify, toUtf8Bytes } from 'ethers'
import * as v from 'valibot'
import { checkMessage } from '../../account/checkMessage.ts'
import { type Message, nest } from '../../account/nesting.ts'
import type { Address, Hex } from '../../chain/index.ts'
import * as wire from '../../chain/wire.ts'
import { maxMembers } from '../../keys/descriptor.ts'
import { describeThreshold, type KeyDescriptor, type Signable } from '../../keys/index.ts'
import { parseTypedData } from '../../keys/typedData/parseTypedData.ts'
import { type Domain, type Operation, toRpc, toSignable } from '../../userop/index.ts'
import { rpcOperation } from '../../userop/operation.ts'

const message = v.variant('type', [
  v.object({ type: v.literal('message'), bytes: wire.hex }),
  v.looseObject({ type: v.literal('typedData') }),
])

const signingRequest = v.object({
  format: v.literal('sparekey-signing-request'),
  version: v.literal(1),
  chainId: v.pipe(v.number(), v.safeInteger(), v.minValue(1)),
  /** Whose signature is wanted. Only an M-of-N has a threshold and members. */
  key: v.object({
    id: wire.address,
    threshold: v.optional(v.number()),
    members: v.optional(v.pipe(v.array(wire.address), v.maxLength(maxMembers))),
  }),
  subject: v.variant('type', [
    v.object({
      type: v.literal('operation'),
      entryPoint: v.picklist(['0.6', '0.7', '0.8']),
      operation: v.pipe(
        v.record(v.string(), v.string()),
        v.check((fields) => v.is(rpcOperation, fields), 'is not an operation'),
      ),
    }),
    v.object({ type: v.literal('drill'), account: wire.address, challenge: wire.hash }),
    /** A message for the account to sign. Each signer nests it anew, so that no other data can pass for one. */
    v.object({
      type: v.literal('message'),
      account: wire.address,
      epoch: v.pipe(v.number(), v.safeInteger(), v.minValue(0)),
      message: v.pipe(
        message,
        v.transform(
          (given): Message => (given.type === 'message' ? given : { type: given.type, ...parseTypedData(given) }),
        ),
      ),
    }),
  ]),
  /** Those gathered so far, by key id. */
  signatures: v.record(wire.address, wire.hex),
})
export type SigningRequest = v.InferOutput<typeof signingRequest>

export function operationRequest(
  { chainId, version }: Domain,
  operation: Operation,
  signer: KeyDescriptor,
): SigningRequest {
  const fields = toRpc({ ...operation, signature: '0x' }, version)
  return requestFor({ chainId, subject: { type: 'operation', entryPoint: version, operation: fields } }, signer)
}

/** Asks a recoverer to prove that it can still sign. The signature is good for nothing else. */
export function drillRequest(chainId: number, account: Address, key: KeyDescriptor): SigningRequest {
  const challenge = hexlify(crypto.getRandomValues(new Uint8Array(32))) as Hex
  return requestFor({ chainId, subject: { type: 'drill', account, challenge } }, key)
}

export function signableOf({ chainId, subject }: SigningRequest): Signable {
  if (subject.type === 'operation')
    return toSignable(v.parse(rpcOperation, subject.operation), { chainId, version: subject.entryPoint })
  if (subject.type === 'message') return nest(subject.message, { ...subject, chainId })
  const text = `Sparekey recovery drill. Signing this moves nothing.\nAccount: ${subject.account}\nChallenge: ${subject.challenge}`
  return { type: 'message', bytes: hexlify(toUtf8Bytes(text)) as Hex }
}

export function operationOf({
  chainId,
  subject,
}: SigningRequest): { domain: Domain; operation: Operation } | undefined {
  if (subject.type !== 'operation') return undefined
  return { domain: { chainId, version: subject.entryPoint }, operation: v.parse(rpcOperation, subject.operation) }
}

/** The key that must sign, with it or its members described by `describe`. */
export function signerOf({ key }: SigningRequest, describe: (id: Address) => KeyDescriptor): KeyDescriptor {
  if (!key.members) return describe(key.id)
  const members = key.members.map(describe).map((member) => (member.kind === 'threshold' ? remote(member.id) : member))
  return describeThreshold(key.threshold ?? 0, members)
}

/** @throws With the reason, if `json` is not a request that this release can read. */
export function checkSigningRequest(json: unknown): SigningRequest {
  if (!v.is(v.object({ format: signingRequest.entries.format }), json))
    throw new Error('This is not a Sparekey signing request.')
  if (v.is(v.object({ version: v.pipe(v.number(), v.gtValue(1)) }), json)) {
    throw new Error('This request is from a newer Sparekey. Update Sparekey to open it.')
  }
  const parsed = v.safeParse(signingRequest, json)
  if (!parsed.success) throw new Error(`This request is damaged: ${wire.describeIssue(parsed.issues, 'it')}.`)
  if (signerOf(parsed.output, remote).id !== parsed.output.key.id)
    throw new Error("This request's members do not make up its key.")
  const { chainId, subject } = parsed.output
  if (subject.type === 'message') checkMessage(subject.message, { ...subject, chainId })
  return parsed.output
}

function remote(id: Address): { kind: 'remote'; id: Address } {
  return { kind: 'remote', id }
}

/** The same request, put to `signer`. */
export function requestFor(
  { chainId, subject }: Pick<SigningRequest, 'chainId' | 'subject'>,
  signer: KeyDescriptor,
): SigningRequest {
  const group = signer.kind === 'threshold' && {
    threshold: signer.threshold,
    members: signer.members.map(({ id }) => id),
  }
  return {
    format: 'sparekey-signing-request',
    version: 1,
    chainId,
    key: { id: signer.id, ...group },
    subject,
    signatures: {},
  }
}
