import { concatBytes } from '@noble/hashes/utils.js'
import { fromBER, UTCTime } from 'asn1js'
import { As2Error, damaged, overLimit } from '../As2Error.ts'
import { isSame } from '../bytes.ts'
import { type Digests, digest } from '../digest.ts'
import type { ExplainEdit } from '../editorDamage.ts'
import type { As2Signature } from '../inspection.ts'
import { as2Limits } from '../limits.ts'
import { childrenOf, type Element, malformed, octetsOf, oidOf, tags } from './ber.ts'
import { type Cert, certIdOf, certificatesIn, describeId, isNamedBy } from './certificate.ts'
import { digestAlgorithmOf } from './rsaPadding.ts'
import { verifyDigest } from './verifyDigest.ts'

const contentType = '1.2.840.113549.1.9.3'
const messageDigest = '1.2.840.113549.1.9.4'
const signingTime = '1.2.840.113549.1.9.5'

export interface SignedContent {
  content: Uint8Array
  digests: Digests
}

interface Checking {
  pinned?: Cert[]
  explainEdit: ExplainEdit
}

interface Signing extends SignedContent, Checking {
  contentType: string
  enclosed: Cert[]
}

/** Checks each signer of a SignedData against `content` (RFC 5652 5.6). */
export async function checkSignatures(
  fields: Element[],
  { content, digests }: SignedContent,
  { pinned, explainEdit }: Checking,
): Promise<As2Signature[]> {
  const signers = childrenOf(fields.at(-1))
  if (signers.length === 0) throw damaged('its signature names no signer')
  if (signers.length > as2Limits.signers) throw overLimit(`it has more than ${as2Limits.signers} signers`)
  const type = oidOf(childrenOf(fields[2])[0])
  const signing = { content, digests, contentType: type, enclosed: certificatesIn(fields), pinned, explainEdit }
  const signatures: As2Signature[] = []
  for (const signer of signers) {
    const signature: As2Signature = { status: 'unchecked', pinned: false }
    await checkSigner(childrenOf(signer), signing, signature).catch((error) => {
      if (!(error instanceof As2Error && error.code === 'unsupported')) throw error
      signature.problem = error.message
    })
    signatures.push(signature)
  }
  return signatures
}

/** Fills `result` as it goes, so that an unknown algorithm leaves what was learnt before it. */
async function checkSigner(
  [, sid, digestId, ...rest]: Element[],
  signing: Signing,
  result: As2Signature,
): Promise<void> {
  if (!sid) throw malformed()
  const { content, digests, enclosed, pinned, explainEdit } = signing
  const id = certIdOf(sid)
  const attributes = rest[0]?.tag === tags.first ? rest.shift() : undefined
  const [algorithm, signature] = [rest[0], octetsOf(rest[1])]
  const own = enclosed.find((cert) => isNamedBy(cert, id))
  const namedPin = pinned?.find((cert) => isNamedBy(cert, id))
  result.certificate = (namedPin ?? own)?.shown
  result.pinned = namedPin !== undefined
  const hash = digestAlgorithmOf(digestId)
  result.digestAlgorithm = hash

  const values = attributes && attributeValues(attributes)
  const time = values?.get(signingTime)
  const claimed = time && fromBER(time.bytes).result
  if (claimed instanceof UTCTime) result.signingTime = claimed.toDate().toJSON() ?? undefined
  // What is signed is the attributes' encoding as a SET, not with the tag that they have here.
  const covered = attributes && concatBytes(Uint8Array.of(tags.set), attributes.bytes.subarray(1))
  const coveredDigest = await (covered ? digest(hash, covered) : digests(hash))
  // A pin is of the key: an enclosed certificate can copy any name and serial number.
  const candidates = pinned ?? (own ? [own] : [])
  const signer = candidates.find((cert) => verifyDigest(cert, { digest: coveredDigest, algorithm, signature }))
  if (signer) Object.assign(result, { certificate: signer.shown, pinned: pinned !== undefined })

  const fail = (problem: string, cause?: string): void => {
    Object.assign(result, { status: 'invalid', problem: cause ? `${problem} ${cause}` : problem })
  }
  if (pinned && !signer && (!namedPin || (own && own.shown.fingerprint !== namedPin.shown.fingerprint))) {
    Object.assign(result, { certificate: own?.shown, pinned: false })
    return fail(`It was not made with the signer's certificate that you gave; it names ${describeId(id)}.`)
  }
  if (values) {
    const stated = octetsOf(values.get(messageDigest))
    const isOriginal = async (bytes: Uint8Array) => isSame(stated, await digest(hash, bytes))
    if (!isSame(stated, await digests(hash))) {
      return fail('The content was changed after it was signed.', await explainEdit(content, isOriginal))
    }
    if (oidOf(values.get(contentType)) !== signing.contentType) return fail('It was made for another type of content.')
  }
  const [expected] = namedPin ? [namedPin] : candidates
  if (signer) result.status = 'valid'
  else if (!expected) result.problem = `It carries no certificate to check it with; give ${describeId(id)}.`
  else if (values) fail('It does not fit the key of its certificate.')
  else {
    const isOriginal = async (bytes: Uint8Array) =>
      verifyDigest(expected, { digest: await digest(hash, bytes), algorithm, signature })
    fail('It does not fit this content.', await explainEdit(content, isOriginal))
  }
}

function attributeValues(attributes: Element): Map<string, Element | undefined> {
  const values = new Map<string, Element | undefined>()
  for (const [type, set] of childrenOf(attributes).map(childrenOf)) {
    const oid = oidOf(type)
    const [value, another] = childrenOf(set)
    if ((oid === messageDigest || oid === contentType) && (another || values.has(oid))) throw malformed()
    values.set(oid, value)
  }
  return values
}
