import { concat, hexlify, keccak256, TypedDataEncoder, type TypedDataField, toBigInt } from 'ethers'

export interface TypedDataReader {
  /** Instruction 0x1a: a struct's name (P2 0), or its next field. */
  define(p2: number, data: Buffer): void
  /** Instruction 0x1c: a root's name (P2 0), an array's length (0x0f), or a value, which goes on if P1 is 1. */
  fill(p1: number, p2: number, data: Buffer): void
  digest(): string
}

const typeNames = ['custom', 'int', 'uint', 'address', 'bool', 'string', 'bytes', 'bytes']

/** Puts EIP-712 data together again from the pieces in which Ledger's Ethereum app receives it. */
export function readTypedData(): TypedDataReader {
  const types: Record<string, TypedDataField[]> = {}
  const roots: { name: string; pieces: Buffer[] }[] = []
  let struct: TypedDataField[] = []
  let partial = Buffer.alloc(0)

  function readValue(type: string, pieces: Buffer[]): unknown {
    const fields = types[type]
    if (fields) return Object.fromEntries(fields.map((field) => [field.name, readValue(field.type, pieces)]))
    const piece = pieces.shift() as Buffer
    const item = /^(.*)\[\d*\]$/.exec(type)?.[1]
    if (item) return Array.from({ length: piece.readUInt8(0) }, () => readValue(item, pieces))

    const bytes = piece.subarray(2)
    if (bytes.length !== piece.readUInt16BE(0)) throw new Error(`A ${type} arrived cut short.`)
    if (type === 'string') return bytes.toString()
    if (type === 'bool') return bytes[0] === 1
    if (type.startsWith('int')) return BigInt.asIntN(Number(type.slice(3)), toBigInt(bytes))
    return type.startsWith('uint') ? toBigInt(bytes) : hexlify(bytes)
  }

  return {
    define(p2, data) {
      if (p2 === 0) struct = types[data.toString()] = []
      else struct.push(readField([...data]))
    },
    fill(p1, p2, data) {
      if (p2 === 0) return void roots.push({ name: data.toString(), pieces: [] })
      partial = Buffer.concat([partial, data])
      if (p1 === 1) return
      roots.at(-1)?.pieces.push(partial)
      partial = Buffer.alloc(0)
    },
    digest() {
      const { EIP712Domain = [], ...others } = types
      const hashes = roots.map(({ name, pieces }) =>
        TypedDataEncoder.hashStruct(
          name,
          name === 'EIP712Domain' ? { EIP712Domain } : others,
          readValue(name, pieces) as object,
        ),
      )
      return keccak256(concat(['0x1901', ...hashes]))
    },
  }
}

/** The first byte says whether it is an array (0x80) and has a size (0x40), and ends with its type. */
function readField(bytes: number[]): TypedDataField {
  const byte = (): number => bytes.shift() as number
  const text = (): string => Buffer.from(bytes.splice(0, byte())).toString()
  const flags = byte()
  let type = (flags & 0x0f) === 0 ? text() : (typeNames[flags & 0x0f] as string)
  if (flags & 0x40) type += type === 'bytes' ? byte() : byte() * 8
  if (flags & 0x80) for (let levels = byte(); levels > 0; levels--) type += byte() ? `[${byte()}]` : '[]'
  return { name: text(), type }
}
