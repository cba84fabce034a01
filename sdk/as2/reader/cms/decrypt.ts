import { concatBytes } from '@noble/hashes/utils.js'
import forge from 'node-forge'
import { As2Error, damaged, overLimit } from '../As2Error.ts'
import { fromBinaryString, toBinaryString } from '../bytes.ts'
import type { As2Options } from '../inspection.ts'
import { as2Limits } from '../limits.ts'
import { childrenOf, type Element, malformed, octetsOf, oidOf, tags } from './ber.ts'
import { type CertId, certIdOf, describeId, isNamedBy, readCertificates } from './certificate.ts'
import { ciphers, type Sealed } from './ciphers.ts'
import { type PrivateKey, readPrivateKeys } from './privateKey.ts'
import { forgeDigest, readPadding } from './rsaPadding.ts'

const oaep = '1.2.840.113549.1.1.7'

interface Recipient {
  id: CertId
  algorithm: Element | undefined
  wrappedKey: Uint8Array
}

export interface Decryption {
  algorithm: string
  /** Whom it is for, as part of a sentence. */
  addressees: string
  /** Left out if no key was given. */
  content?: Uint8Array
}

/** Opens EnvelopedData (RFC 5652 6) or AuthEnvelopedData (RFC 5083). */
export async function decrypt(fields: Element[], { key, cert, passphrase }: As2Options): Promise<Decryption> {
  const [recipientSet, contentInfo, ...trailer] = fields.slice(fields[1]?.tag === tags.first ? 2 : 1)
  const recipients = readRecipients(recipientSet)
  const [, cipherId, data] = childrenOf(contentInfo)
  const [oid, parameters] = childrenOf(cipherId)
  const cipher = ciphers[oidOf(oid)]
  const addressees = recipients.map(({ id }) => describeId(id)).join(' and ') || 'a key that is not RSA'
  const known = { algorithm: cipher?.name ?? oidOf(oid), addressees }
  if (!key) return known
  if (!cipher) throw new As2Error('unsupported', `The cipher ${known.algorithm} is not supported.`)
  if (recipients.length === 0) throw new As2Error('unsupported', 'Only encryption to an RSA key is supported.')

  const attributes = trailer.find(({ tag }) => tag === tags.second)
  const sealed: Sealed = {
    data: octetsOf(data),
    parameters,
    mac: trailer.find(({ tag }) => tag === tags.octets)?.content,
    additionalData: attributes && concatBytes(Uint8Array.of(tags.set), attributes.bytes.subarray(1)),
  }
  const keys = readPrivateKeys(key, passphrase)
  const certs = cert ? readCertificates(cert, 'certificate') : []
  const named = recipients.filter(({ id }) => certs.some((own) => isNamedBy(own, id)))
  // A renewed certificate has a new serial number, and may well have the same key.
  for (const recipient of named.length > 0 ? named : recipients) {
    const contentKey = keys.map((own) => unwrapKey(own, recipient)).find(Boolean)
    if (!contentKey) continue
    try {
      return { ...known, content: await cipher.open(contentKey, sealed) }
    } catch (cause) {
      throw damaged('the key fits, but the encrypted data is cut short or altered', cause)
    }
  }
  throw new As2Error('key', `The key does not open this file, which is encrypted for ${addressees}.`)
}

/** Those that are reached by key transport, which is all that AS2 uses. */
function readRecipients(set: Element | undefined): Recipient[] {
  const all = childrenOf(set)
  if (all.length > as2Limits.recipients) throw overLimit(`it has more than ${as2Limits.recipients} recipients`)
  return all
    .filter(({ tag }) => tag === tags.sequence)
    .map(childrenOf)
    .map(([, id, algorithm, wrappedKey]) => {
      if (!id) throw malformed()
      return { id: certIdOf(id), algorithm, wrappedKey: octetsOf(wrappedKey) }
    })
}

/** Undefined if it was wrapped for another key. */
function unwrapKey(key: PrivateKey, { algorithm, wrappedKey }: Recipient): Uint8Array | undefined {
  const [oid, parameters] = childrenOf(algorithm)
  const padding = oidOf(oid) === oaep ? readPadding(parameters) : undefined
  const options = padding && {
    md: forgeDigest(forge, padding.hash),
    mgf1: { md: forgeDigest(forge, padding.maskHash) },
    label: padding.third && toBinaryString(octetsOf(childrenOf(padding.third)[1])),
  }
  try {
    const wrapped = toBinaryString(wrappedKey).padStart(Math.ceil(key.n.bitLength() / 8), '\0')
    const contentKey = key.decrypt(wrapped, padding ? 'RSA-OAEP' : 'RSAES-PKCS1-V1_5', options)
    // Under a wrong key, PKCS #1 v1.5 padding looks right now and then.
    return contentKey.length <= 32 ? fromBinaryString(contentKey) : undefined
  } catch {
    return undefined
  }
}
