import { type Certification, type FileDigest, readCertifications } from 'sparekey/as2'
import type { NodeClient } from 'sparekey/chain'

/** The part of a file's list that has been read, earliest first. */
export interface Records {
  signatures: Certification[]
  /** Records with the file's hash and another size. Their signers described something else. */
  mismatches: Certification[]
  /** How many records come after these. */
  unread: bigint
}

const nothingRead: Records = { signatures: [], mismatches: [], unread: 0n }

/**
 * Reads on from `earlier` until it finds a signature or the end.
 * Stopping after one page would let a page of mismatches make a signed file look unsigned.
 */
export async function readRecords(
  node: NodeClient,
  file: FileDigest,
  { earlier = nothingRead, signal }: { earlier?: Records; signal?: AbortSignal } = {},
): Promise<Records> {
  const signatures = [...earlier.signatures]
  const mismatches = [...earlier.mismatches]
  for (;;) {
    signal?.throwIfAborted()
    const start = BigInt(signatures.length + mismatches.length)
    const { items, total, next } = await readCertifications(node, file.hash, { start })
    for (const record of items) (record.size === file.size ? signatures : mismatches).push(record)
    if (next === undefined) return { signatures, mismatches, unread: 0n }
    if (signatures.length > earlier.signatures.length) return { signatures, mismatches, unread: total - next }
  }
}
