import { sha1 } from '@noble/hashes/legacy.js'
import { sha256 } from '@noble/hashes/sha2.js'
import { bytesToHex } from '@noble/hashes/utils.js'
import type { OctetString } from 'asn1js'
import { Certificate, IssuerAndSerialNumber, type RelativeDistinguishedNames } from 'pkijs'
import { As2Error } from '../As2Error.ts'
import { isSame } from '../bytes.ts'
import type { As2Certificate } from '../inspection.ts'
import { as2Limits } from '../limits.ts'
import { childrenOf, type Element, readElement, tags } from './ber.ts'
import { blocksOf } from './keyFile.ts'

export interface Cert {
  parsed: Certificate
  shown: As2Certificate
}

/** How CMS names a signer's or a recipient's certificate. */
export type CertId = IssuerAndSerialNumber | Uint8Array

const subjectKeyIdentifier = '2.5.29.14'
const attributeNames: Record<string, string> = {
  '2.5.4.3': 'CN',
  '2.5.4.5': 'serialNumber',
  '2.5.4.6': 'C',
  '2.5.4.7': 'L',
  '2.5.4.8': 'ST',
  '2.5.4.9': 'street',
  '2.5.4.10': 'O',
  '2.5.4.11': 'OU',
  '0.9.2342.19200300.100.1.25': 'DC',
  '1.2.840.113549.1.9.1': 'emailAddress',
}

function parseCertificate(der: Uint8Array): Cert {
  const parsed = Certificate.fromBER(der as BufferSource)
  const shown = {
    subject: describeName(parsed.subject),
    issuer: describeName(parsed.issuer),
    serialNumber: bytesToHex(parsed.serialNumber.valueBlock.valueHexView),
    fingerprint: bytesToHex(sha256(der)),
    notBefore: parsed.notBefore.value.toISOString(),
    notAfter: parsed.notAfter.value.toISOString(),
  }
  return { parsed, shown }
}

/** The X.509 certificates among the fields of a SignedData. */
export function certificatesIn(fields: Element[]): Cert[] {
  const set = fields.find(({ tag }) => tag === tags.first)
  const certificates = set ? childrenOf(set).filter(({ tag }) => tag === tags.sequence) : []
  return certificates.slice(0, as2Limits.certificates).map(({ bytes }) => parseCertificate(bytes))
}

/** Every certificate in a PEM, DER or PKCS #7 file. */
export function readCertificates(file: Uint8Array, noun: string): Cert[] {
  const blocks = blocksOf(file, noun).filter(({ label }) => /^$|CERTIFICATE$|PKCS7/.test(label))
  let cause: unknown
  try {
    const found = blocks.slice(0, as2Limits.certificates).flatMap(({ der }) => {
      const element = readElement(der)
      const [, bundle] = childrenOf(element)
      const isBundle = bundle?.tag === tags.first
      return isBundle ? certificatesIn(childrenOf(childrenOf(bundle)[0])) : parseCertificate(element.bytes)
    })
    if (found.length > 0) return found
  } catch (error) {
    cause = error
  }
  throw new As2Error('key', `The ${noun} file holds no X.509 certificate in PEM, DER or PKCS #7.`, { cause })
}

export function certIdOf(element: Element): CertId {
  if (element.tag === tags.sequence) return IssuerAndSerialNumber.fromBER(element.bytes as BufferSource)
  return element.tag === tags.first ? (childrenOf(element)[0]?.content ?? element.content) : element.content
}

export function isNamedBy({ parsed }: Cert, id: CertId): boolean {
  if (id instanceof IssuerAndSerialNumber) {
    return parsed.serialNumber.isEqual(id.serialNumber) && parsed.issuer.isEqual(id.issuer)
  }
  const stated = parsed.extensions?.find(({ extnID }) => extnID === subjectKeyIdentifier)?.parsedValue
  return isSame(id, (stated as OctetString | undefined)?.valueBlock?.valueHexView ?? sha1(publicKeyOf(parsed)))
}

export function publicKeyOf(certificate: Certificate): Uint8Array {
  return certificate.subjectPublicKeyInfo.subjectPublicKey.valueBlock.valueHexView
}

export function describeId(id: CertId): string {
  if (!(id instanceof IssuerAndSerialNumber)) return `the certificate with key id ${bytesToHex(id.subarray(0, 64))}`
  return `certificate ${bytesToHex(id.serialNumber.valueBlock.valueHexView)} issued by ${describeName(id.issuer)}`
}

/** Commas in a value are escaped, so that it cannot pose as several attributes. */
function describeName({ typesAndValues }: RelativeDistinguishedNames): string {
  return typesAndValues
    .map(({ type, value }) => {
      const text = typeof value.valueBlock.value === 'string' ? value.valueBlock.value : '?'
      return `${attributeNames[type] ?? type}=${text.replace(/[\\,]/g, '\\$&')}`
    })
    .join(', ')
}
