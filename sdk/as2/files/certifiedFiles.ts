import { zeroPadValue } from 'ethers'
import type { Address, Hex, Log, NodeClient } from '../../chain/index.ts'
import { defaultLimit, type Page, type PageRange, toPage } from '../page.ts'
import { type Linked, type TrailPlace, walkTrail } from '../trail.ts'
import { fileRegistryAddress } from './contracts.generated.ts'
import { registry } from './fileRegistry.ts'

/** One record in a signer's list. */
export interface CertifiedFile {
  /** Its place in that list, from 0. */
  index: bigint
  /** A file's SHA-256, or a batch's root. */
  hash: Hex
  isBatch: boolean
}

export interface CertifiedFileEvent extends CertifiedFile, TrailPlace {
  /** A file's bytes, or a batch's files, as the signer stated. */
  size: bigint
}

/**
 * One page of what `signer` certified, earliest first.
 * @throws MissingContractError if the registry is not deployed on the node's chain.
 */
export async function readCertifiedFiles(
  node: NodeClient,
  signer: Address,
  { start = 0n, limit = defaultLimit }: PageRange = {},
): Promise<Page<CertifiedFile>> {
  const [entries, total] = await registry.read(node, fileRegistryAddress, 'filesOf', [signer, start, limit])
  const items = entries.map((entry, offset) => ({ ...entry, index: start + BigInt(offset) }))
  return toPage(items, start, total)
}

/**
 * What `signer` certified with each record's block and transaction, newest first. It reads only as far as it is asked.
 * @throws If the node no longer has the events.
 */
export async function* walkCertifiedFiles(node: NodeClient, signer: Address): AsyncGenerator<CertifiedFileEvent> {
  const [, , changedAt] = await registry.read(node, fileRegistryAddress, 'filesOf', [signer, 0n, 0n])
  const filter = { address: fileRegistryAddress, topics: [null, null, zeroPadValue(signer, 32) as Hex] }
  yield* walkTrail(node, { filter, changedAt, decode })
}

function decode(log: Log): Linked<CertifiedFile & { size: bigint }> {
  const batch = registry.decodeEvent('BatchCertified', log)
  const event = batch ?? registry.decodeEvent('Certified', log)
  if (!event) throw new Error("The node gave an event that is not the registry's. Try another node.")
  const { index, hash, size, previousAt } = event
  return [{ index, hash, size, isBatch: batch !== undefined }, previousAt]
}
