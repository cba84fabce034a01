// Many files under one record. The tree is OpenZeppelin's standard one, which hashes a leaf twice, so that no inner
// node can pass for a leaf. Each leaf has a salt of its own, so that a proof confirms no guess at its neighbours. It names
// the certifier, since anyone can copy a pending root and record it first.

import * as v from 'valibot'
import type { Address, Hex, NodeClient } from '../../chain/index.ts'
import * as wire from '../../chain/wire.ts'
import { parseJsonFile } from '../jsonFile.ts'
import type { Page } from '../page.ts'
import { randomSalt } from '../salted.ts'
import { type BatchDigest, type Certification, readList } from './fileRegistry.ts'
import type { FileDigest } from './hashBlob.ts'

export const fileProofFormat = 'sparekey-file-proof'
export const maxBatchFiles = 1000

const leafTypes = ['address', 'bytes32', 'uint64', 'bytes32']
const notWhole = 'must be a whole number'
const whole = v.pipe(v.number(), v.safeInteger(notWhole), v.minValue(0, notWhole))
const schema = v.object({
  format: v.literal(fileProofFormat),
  version: v.literal(1),
  chainId: whole,
  certifier: wire.address,
  root: wire.hash,
  hash: wire.hash,
  size: whole,
  salt: wire.hash,
  path: v.pipe(v.array(wire.hash), v.maxLength(32, 'must have at most 32 hashes')),
})

/** Shows that one file is in a batch. `JSON.stringify` makes its file. */
export type FileProof = v.InferOutput<typeof schema>

export interface FileBatch extends BatchDigest {
  /** In the order of the files. They cannot be made again, so save them before sending `certifyCall(batch)`. */
  proofs: FileProof[]
}

/** @param certifier The address that will send it. No other's record counts. */
export async function createFileBatch(
  files: readonly FileDigest[],
  { chainId, certifier }: { chainId: number; certifier: Address },
): Promise<FileBatch> {
  if (files.length === 0 || files.length > maxBatchFiles) {
    throw new RangeError(`A batch holds from 1 to ${maxBatchFiles} files, not ${files.length}.`)
  }
  const { StandardMerkleTree } = await import('./merkleTree.ts')
  const leaves = files.map(({ hash, size }): [Address, Hex, number, Hex] => [
    certifier,
    hash.toLowerCase() as Hex,
    Number(size),
    randomSalt(),
  ])
  const tree = StandardMerkleTree.of(leaves, leafTypes)
  const root = tree.root as Hex
  const proofs = leaves.map(([, hash, size, salt], index): FileProof => {
    const path = tree.getProof(index) as Hex[]
    return { format: fileProofFormat, version: 1, chainId, certifier, root, hash, size, salt, path }
  })
  return { root, fileCount: files.length, proofs }
}

/** @throws With the reason, if it is no such proof. What it claims is still to be checked by `verifyFileProof`. */
export function parseFileProof(input: Uint8Array | string): FileProof {
  return parseJsonFile(input, { format: fileProofFormat, version: 1, noun: 'file proof', maxBytes: 100_000, schema })
}

/**
 * The certifier's earliest record of the batch that holds `file`, if it has made one.
 * @throws With the reason, if the proof is for another file or chain, or does not lead to its root.
 */
export async function verifyFileProof(
  node: NodeClient,
  proof: FileProof,
  file: FileDigest,
): Promise<Certification | undefined> {
  const { chainId, certifier, root, hash, size, salt, path } = proof
  if (hash !== file.hash.toLowerCase() || BigInt(size) !== file.size) {
    throw new Error('This proof is for another file. One changed byte makes it another file.')
  }
  const { StandardMerkleTree } = await import('./merkleTree.ts')
  if (!StandardMerkleTree.verify(root, leafTypes, [certifier, hash, size, salt], path)) {
    throw new Error('This proof has been altered: it does not lead from the file to its batch.')
  }
  const nodeChainId = await node.chainId()
  if (nodeChainId !== BigInt(chainId)) {
    throw new Error(`This proof is for chain ${chainId}, but the node is on chain ${nodeChainId}.`)
  }
  for (let start: bigint | undefined = 0n; start !== undefined; ) {
    const { items, next }: Page<Certification> = await readList(node, 'batchCertificationsOf', root, { start })
    const own = items.find(({ signer }) => signer === certifier)
    if (own) return own
    start = next
  }
  return undefined
}
