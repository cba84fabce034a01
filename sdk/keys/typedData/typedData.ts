export interface TypedField {
  name: string
  type: string
}

export type Types = Record<string, readonly TypedField[]>

/** EIP-712 data. */
export interface TypedData {
  domain: Record<string, unknown>
  /** Without `EIP712Domain`, that type is made of the standard's fields that `domain` has. */
  types: Types
  /** By default, the one type that no other uses. */
  primaryType?: string
  message: Record<string, unknown>
}

export const domainType = 'EIP712Domain'

const standardDomain: readonly TypedField[] = [
  { name: 'name', type: 'string' },
  { name: 'version', type: 'string' },
  { name: 'chainId', type: 'uint256' },
  { name: 'verifyingContract', type: 'address' },
  { name: 'salt', type: 'bytes32' },
]

/** The fields of a domain whose type is not given. */
export function domainFieldsOf(domain: Record<string, unknown>): TypedField[] {
  return standardDomain.filter(({ name }) => domain[name] != null)
}

/** With the domain's type and the primary type spelled out. */
export function withDefaults({
  domain,
  types,
  primaryType = unusedType(types),
  message,
}: TypedData): Required<TypedData> {
  if (!primaryType) throw new Error('This typed data needs a primaryType.')
  return { domain, types: { [domainType]: domainFieldsOf(domain), ...types }, primaryType, message }
}

/** The one struct that no other uses, which is the primary type of data in the style of ethers. */
export function unusedType(types: Record<string, readonly { type: string }[]>): string | undefined {
  const used = new Set(Object.values(types).flatMap((fields) => fields.map(({ type }) => baseOf(type))))
  const [only, other] = Object.keys(types).filter((name) => name !== domainType && !used.has(name))
  return other ? undefined : only
}

/** `Item` of `Item[2][]`. */
export function baseOf(type: string): string {
  return type.split('[', 1)[0] as string
}

/** `Item[2]` of `Item[2][]`, and undefined of a type that is no array. */
export function elementOf(type: string): string | undefined {
  return type.endsWith(']') ? type.slice(0, type.lastIndexOf('[')) : undefined
}

/** Undefined for a type that is no struct, even one called `constructor`. */
export function fieldsOf(types: Types, type: string): readonly TypedField[] | undefined {
  return Object.hasOwn(types, type) ? types[type] : undefined
}
