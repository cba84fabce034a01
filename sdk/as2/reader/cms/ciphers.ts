import { concatBytes } from '@noble/hashes/utils.js'
import forge from 'node-forge'
import { fromBinaryString, toBinaryString } from '../bytes.ts'
import { childrenOf, type Element, octetsOf, tags } from './ber.ts'

export interface Sealed {
  data: Uint8Array
  parameters: Element | undefined
  /** AuthEnvelopedData only. */
  mac?: Uint8Array
  additionalData?: Uint8Array
}

interface Cipher {
  name: string
  /** Throws if the key or the data is wrong. */
  open(key: Uint8Array, sealed: Sealed): Promise<Uint8Array> | Uint8Array
}

export const ciphers: Record<string, Cipher> = {
  '1.3.14.3.2.7': { name: 'des-cbc', open: (key, sealed) => openCbc('DES-CBC', key, sealed) },
  '1.2.840.113549.3.7': { name: '3des-cbc', open: (key, sealed) => openCbc('3DES-CBC', key, sealed) },
  '1.2.840.113549.3.2': { name: 'rc2-cbc', open: openRc2 },
  '2.16.840.1.101.3.4.1.2': { name: 'aes-128-cbc', open: openAesCbc },
  // Chromium's WebCrypto has no 192-bit AES.
  '2.16.840.1.101.3.4.1.22': { name: 'aes-192-cbc', open: (key, sealed) => openCbc('AES-CBC', key, sealed) },
  '2.16.840.1.101.3.4.1.42': { name: 'aes-256-cbc', open: openAesCbc },
  '2.16.840.1.101.3.4.1.6': { name: 'aes-128-gcm', open: openAesGcm },
  '2.16.840.1.101.3.4.1.26': { name: 'aes-192-gcm', open: openAesGcm },
  '2.16.840.1.101.3.4.1.46': { name: 'aes-256-gcm', open: openAesGcm },
}

function openAesCbc(key: Uint8Array, { data, parameters }: Sealed): Promise<Uint8Array> {
  return openNatively({ name: 'AES-CBC', iv: octetsOf(parameters) as BufferSource }, key, data)
}

function openAesGcm(key: Uint8Array, { data, parameters, mac, additionalData }: Sealed): Promise<Uint8Array> {
  const [nonce, tagBytes] = childrenOf(parameters)
  const algorithm = {
    name: 'AES-GCM',
    iv: octetsOf(nonce) as BufferSource,
    tagLength: 8 * (mac?.length ?? tagBytes?.content[0] ?? 12),
    additionalData: (additionalData ?? new Uint8Array()) as BufferSource,
  }
  // In a plain EnvelopedData the tag follows the data already.
  return openNatively(algorithm, key, mac ? concatBytes(data, mac) : data)
}

async function openNatively(algorithm: AesGcmParams, key: Uint8Array, data: Uint8Array): Promise<Uint8Array> {
  const imported = await crypto.subtle.importKey('raw', key as BufferSource, algorithm.name, false, ['decrypt'])
  return new Uint8Array(await crypto.subtle.decrypt(algorithm, imported, data as BufferSource))
}

function openCbc(name: forge.cipher.Algorithm, key: Uint8Array, { data, parameters }: Sealed): Uint8Array {
  const iv = octetsOf(parameters)
  const cipher = forge.cipher.createDecipher(name, toBinaryString(key))
  cipher.start({ iv: toBinaryString(iv) })
  return runCbc(cipher, data, iv.length)
}

function openRc2(key: Uint8Array, { data, parameters }: Sealed): Uint8Array {
  const [version, iv] = parameters?.tag === tags.sequence ? childrenOf(parameters) : []
  // RFC 3370 5.2 gives these codes for the effective key sizes.
  const bits = { 160: 40, 120: 64, 58: 128 }[version?.content.at(-1) ?? 0] ?? key.length * 8
  const cipher = forge.rc2.createDecryptionCipher(toBinaryString(key), bits)
  cipher.start(toBinaryString(octetsOf(iv)))
  return runCbc(cipher, data, 8)
}

/** In slices, since node-forge works on strings. Its own removal of the padding checks too little. */
function runCbc(
  cipher: Pick<forge.cipher.BlockCipher, 'update' | 'output'>,
  data: Uint8Array,
  blockBytes: number,
): Uint8Array {
  const plain = new Uint8Array(data.length)
  let size = 0
  for (let at = 0; at < data.length; at += 16_384) {
    cipher.update(forge.util.createBuffer(toBinaryString(data.subarray(at, at + 16_384))))
    const piece = fromBinaryString(cipher.output.getBytes())
    plain.set(piece, size)
    size += piece.length
  }
  const padding = plain.at(-1) ?? 0
  const isPadded = padding > 0 && padding <= blockBytes && plain.subarray(-padding).every((byte) => byte === padding)
  if (size !== data.length || !isPadded) throw new Error('The padding is wrong.')
  return plain.subarray(0, -padding)
}
