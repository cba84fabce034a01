// How each layer writes a value: the counterparts of contracts/bls/Expander.sol and Decompressor.sol.
import { concat, toBeHex } from 'ethers'
import type { Address, Hex } from '../../chain/index.ts'
import { blsKeyId } from '../../keys/bls/format.ts'

export interface Spelling {
  /** A length, a place in a table or a set of flags. */
  count(value: number): string
  number(value: bigint): string
  /** A number that is likely to be round. */
  amount(value: bigint): string
  address(address: Address): string
  key(publicKey: Hex): string
}

/** The indexes of what is registered, by checksummed address and by key id. */
export interface Registrations {
  addresses: ReadonlyMap<Address, number>
  /** Only keys that the gateway holds and whose id has an index. */
  keys: ReadonlyMap<Address, number>
}

const maxPower = 31n

export const fullSpelling: Spelling = {
  count: (value) => toBeHex(value, 4),
  number: (value) => toBeHex(value, 32),
  amount: (value) => toBeHex(value, 32),
  address: (address) => address,
  key: (publicKey) => publicKey,
}

export function shortSpelling({ addresses, keys }: Registrations): Spelling {
  return {
    count: (value) => shortNumber(BigInt(value)),
    number: shortNumber,
    amount: shortAmount,
    address: (address) => indexOr(addresses.get(address), address),
    key: (publicKey) => indexOr(keys.get(blsKeyId(publicKey)), publicKey),
  }
}

function shortNumber(value: bigint): string {
  const bytes = [Number(value & 0x7fn)]
  for (let rest = value >> 7n; rest > 0n; rest >>= 7n) bytes.unshift(Number(rest & 0x7fn) | 0x80)
  return concat([Uint8Array.from(bytes)])
}

function shortAmount(value: bigint): string {
  let [digits, power] = [value, 0n]
  while (digits > 0n && digits % 10n === 0n && power < maxPower) [digits, power] = [digits / 10n, power + 1n]
  return concat([toBeHex((power << 3n) | (digits & 7n), 1), shortNumber(digits >> 3n)])
}

function indexOr(index: number | undefined, whole: Hex): string {
  if (index === undefined) return concat(['0x00', whole])
  return concat([shortNumber((BigInt(index) >> 16n) + 1n), toBeHex(index % 0x10000, 2)])
}
