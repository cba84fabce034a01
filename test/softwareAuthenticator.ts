import { createHash, generateKeyPairSync, type KeyObject, randomBytes, sign } from 'node:crypto'
import { vi } from 'vitest'

/** Stands in for a browser and its authenticator. Change a field to change what the next prompt does. */
export interface SoftwareAuthenticator {
  /** Present, verified, and backed up. */
  flags: number
  origin: string
  /** Writes the client data's JSON. */
  serialise(fields: Record<string, unknown>): string
  /** The credential that answers a request which allows these. By default the newest. */
  choose(allowed: string[]): string | undefined
  /** The options of every prompt so far. */
  prompts: (PublicKeyCredentialCreationOptions | PublicKeyCredentialRequestOptions)[]
}

/** Installs it as `navigator.credentials`. It signs with OpenSSL, so about half its signatures have a high `s`. */
export function installAuthenticator(): SoftwareAuthenticator {
  const secrets = new Map<string, KeyObject>()
  const device: SoftwareAuthenticator = {
    flags: 0x1d,
    origin: 'http://localhost:49304',
    serialise: JSON.stringify,
    choose: (allowed) => allowed.at(-1),
    prompts: [],
  }
  const authenticatorData = (): Buffer => Buffer.concat([sha256('localhost'), Buffer.of(device.flags, 0, 0, 0, 0)])

  async function create({ publicKey: options }: { publicKey: PublicKeyCredentialCreationOptions }): Promise<object> {
    device.prompts.push(options)
    const { privateKey, publicKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' })
    const id = randomBytes(16)
    secrets.set(id.toString('hex'), privateKey)
    const response = {
      getPublicKey: () => own(publicKey.export({ type: 'spki', format: 'der' })),
      getPublicKeyAlgorithm: () => -7,
      getAuthenticatorData: () => own(authenticatorData()),
    }
    return { rawId: own(id), response }
  }

  async function get({ publicKey: options }: { publicKey: PublicKeyCredentialRequestOptions }): Promise<object> {
    device.prompts.push(options)
    const listed = (options.allowCredentials ?? []).map(({ id }) => Buffer.from(id as Uint8Array).toString('hex'))
    const id = device.choose(listed.length > 0 ? listed : [...secrets.keys()]) ?? ''
    const secret = secrets.get(id)
    if (!secret) throw new DOMException('The operation either timed out or was not allowed.', 'NotAllowedError')

    const challenge = Buffer.from(options.challenge as Uint8Array).toString('base64url')
    const clientData = device.serialise({ type: 'webauthn.get', challenge, origin: device.origin, crossOrigin: false })
    const response = {
      authenticatorData: own(authenticatorData()),
      clientDataJSON: own(Buffer.from(clientData)),
      signature: own(sign('sha256', Buffer.concat([authenticatorData(), sha256(clientData)]), secret)),
    }
    return { rawId: own(Buffer.from(id, 'hex')), response }
  }

  vi.stubGlobal('PublicKeyCredential', class {})
  vi.stubGlobal('navigator', { credentials: { create, get } })
  return device
}

/** The longest client data that the stub signature makes room for: Chromium's extra field, and a long origin. */
export function serialiseAtLength(fields: Record<string, unknown>): string {
  return JSON.stringify({
    ...fields,
    origin: 'https://'.padEnd(120, 'a'),
    other_keys_can_be_added_here: 'x'.repeat(75),
  })
}

function sha256(text: string): Buffer {
  return createHash('sha256').update(text).digest()
}

/** A small Buffer shares its ArrayBuffer with others. */
function own(bytes: Buffer): ArrayBuffer {
  return new Uint8Array(bytes).buffer
}
