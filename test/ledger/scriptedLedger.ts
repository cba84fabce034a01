import { computeAddress, concat, getBytes, hashMessage, keccak256, SigningKey, toBeHex } from 'ethers'
import type { Cable } from './installHid.ts'
import { readTypedData } from './readTypedData.ts'

/** A test sets these as a person would handle the device. */
export interface ScriptedLedger {
  /** `rejecting` and `unplugging` happen when it is asked to sign. A `nanoS` cannot show EIP-712 fields. */
  state: 'ready' | 'locked' | 'dashboard' | 'otherApp' | 'rejecting' | 'unplugging' | 'noBlindSigning' | 'nanoS'
  /** What it has signed. */
  readonly signed: ('message' | 'fields' | 'hashes')[]
  readonly cable: Cable
}

const reportSize = 64
const refusals: Partial<Record<ScriptedLedger['state'], number>> = {
  locked: 0x5515,
  dashboard: 0x6511,
  otherApp: 0x6e00,
}
const ok = (...parts: Uint8Array[]): Buffer => Buffer.concat([...parts, status(0x9000)])
const status = (word: number): Buffer => Buffer.from(getBytes(toBeHex(word, 2)))
const counted = (bytes: Uint8Array): Buffer => Buffer.from([bytes.length, ...bytes])

/** A Ledger with its Ethereum app, from the HID reports up. `privateKey` is at m/44'/60'/0'/0/0. */
export function scriptedLedger(privateKey: string): ScriptedLedger {
  let typedData = readTypedData()
  let message = { key: new SigningKey(privateKey), size: 0, bytes: Buffer.alloc(0) }
  let incoming = Buffer.alloc(0)

  /** The key at the path with which `data` begins, and what follows the path. */
  function readPath(data: Buffer): [SigningKey, Buffer] {
    const path = data.subarray(0, 1 + 4 * data.readUInt8(0))
    const isFirst = path.toString('hex') === '058000002c8000003c800000000000000000000000'
    return [new SigningKey(isFirst ? privateKey : keccak256(concat([privateKey, path]))), data.subarray(path.length)]
  }

  function sign(key: SigningKey, digest: string, kind: ScriptedLedger['signed'][number]): Buffer | undefined {
    if (ledger.state === 'unplugging') return undefined
    if (ledger.state === 'rejecting') return status(0x6985)
    if (ledger.state === 'noBlindSigning' && kind !== 'message') return status(0x6a80)
    ledger.signed.push(kind)
    const { v, r, s } = key.sign(digest)
    return ok(Uint8Array.of(v), getBytes(r), getBytes(s))
  }

  function answer(apdu: Buffer): Buffer | undefined {
    const refusal = refusals[ledger.state]
    if (refusal) return status(refusal)
    const [instruction, p1, p2, data] = [apdu.readUInt16BE(0), apdu.readUInt8(2), apdu.readUInt8(3), apdu.subarray(5)]
    if (data.length !== apdu[4]) return status(0x6700)

    switch (instruction) {
      case 0xb001:
        typedData = readTypedData()
        return ok(Uint8Array.of(1), counted(Buffer.from('Ethereum')), counted(Buffer.from('1.13.0')))
      case 0xe002: {
        const [key] = readPath(data)
        return ok(counted(getBytes(key.publicKey)), counted(Buffer.from(computeAddress(key).slice(2))))
      }
      case 0xe008:
        if (p1 === 0) {
          const [key, rest] = readPath(data)
          message = { key, size: rest.readUInt32BE(0), bytes: Buffer.from(rest.subarray(4)) }
        } else message.bytes = Buffer.concat([message.bytes, data])
        return message.bytes.length < message.size ? ok() : sign(message.key, hashMessage(message.bytes), 'message')
      case 0xe01a:
      case 0xe01c:
        if (ledger.state === 'nanoS') return status(0x6d00)
        if (instruction === 0xe01a) typedData.define(p2, data)
        else typedData.fill(p1, p2, data)
        return ok()
      case 0xe00c: {
        const [key, hashes] = readPath(data)
        if (p2 === 1) return sign(key, typedData.digest(), 'fields')
        return sign(key, keccak256(concat(['0x1901', hashes])), 'hashes')
      }
      default:
        return status(0x6d00)
    }
  }

  // A report is a channel (2 bytes), the tag 5, a sequence number (2), and a piece of: length (2), APDU.
  const cable: Cable = (numbers) => {
    const report = Buffer.from(numbers)
    if (report.length !== reportSize || report[2] !== 5) throw new Error('That is not a Ledger report.')
    incoming = Buffer.concat([report.readUInt16BE(3) === 0 ? Buffer.alloc(0) : incoming, report.subarray(5)])
    const end = 2 + incoming.readUInt16BE(0)
    if (incoming.length < end) return []

    const reply = answer(incoming.subarray(2, end))
    if (!reply) return undefined
    const outgoing = [reply.length >> 8, reply.length & 0xff, ...reply]
    const room = reportSize - 5
    return Array.from({ length: Math.ceil(outgoing.length / room) }, (_, sequence) => [
      ...report.subarray(0, 3),
      0,
      sequence,
      ...Array.from({ length: room }, (_, at) => outgoing[sequence * room + at] ?? 0),
    ])
  }

  const ledger: ScriptedLedger = { state: 'ready', signed: [], cable }
  return ledger
}
