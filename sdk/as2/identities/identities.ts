import { keccak256 } from 'ethers'
import { type Address, defineContract, type Hex, type NodeClient } from '../../chain/index.ts'
import { decodeClearText, encodeClearText } from '../clearText.ts'
import type { NotaryCall } from '../notaryCall.ts'
import { type AttributeValue, decodeValue, encodeValue } from './attributeValue.ts'
import { identitiesAbi, identitiesAddress as to } from './contracts.generated.ts'

/** A claim of its setter's, which nobody has verified. */
export type Attribute = AttributeValue & {
  name: string
  /** What deletes it. The name would not always do: its bytes need not be UTF-8. */
  key: Hex
  setter: Address
  /** The block's time, in seconds since 1970. */
  setAt: number
}

export interface Identity {
  owner: Address
  /** At most 64, by name. */
  attributes: Attribute[]
  /** Who may set and delete them, besides the owner. */
  editors: readonly Address[]
  /** 0 if nothing was ever set. */
  changedAt: number
}

export const identities = defineContract(identitiesAbi)

/** The largest 16 attributes take about 11 million gas to read, which public nodes allow. */
const pageLength = 16n

/** The call that sets or replaces an attribute. It is public, and stays in the chain's history. */
export function setAttributeCall(owner: Address, name: string, value: AttributeValue): NotaryCall {
  return { to, data: identities.encodeCall('setAttribute', [owner, encodeName(name), encodeValue(value)]) }
}

export function deleteAttributeCall(owner: Address, { key }: Pick<Attribute, 'key'>): NotaryCall {
  return { to, data: identities.encodeCall('deleteAttribute', [owner, key]) }
}

/** The call that lets `editor` set and delete all of its sender's attributes, or ends that. */
export function setEditorCall(editor: Address, allowed: boolean): NotaryCall {
  return { to, data: identities.encodeCall(allowed ? 'allowEditor' : 'removeEditor', [editor]) }
}

export async function readIdentity(node: NodeClient, owner: Address): Promise<Identity> {
  const [editors, changedAt] = await identities.read(node, to, 'identityOf', [owner])
  const attributes: Attribute[] = []
  for (let start = 0n, end = 1n; start < end; start += pageLength) {
    const [page, total] = await identities.read(node, to, 'attributesOf', [owner, start, pageLength])
    attributes.push(...page.map(toAttribute))
    end = total
  }
  return { owner, attributes: attributes.sort((a, b) => a.name.localeCompare(b.name, 'en')), editors, changedAt }
}

function encodeName(name: string): Hex {
  if (!name) throw new Error('An attribute needs a name.')
  return encodeClearText(name, "The attribute's name")
}

function toAttribute(stored: {
  name: Hex
  value: Parameters<typeof decodeValue>[0]
  setter: Address
  setAt: number
}): Attribute {
  const { name, value, setter, setAt } = stored
  return { name: decodeClearText(name), key: keccak256(name) as Hex, ...decodeValue(value), setter, setAt }
}
