import { useSignal } from '@preact/signals'
import type { VNode } from 'preact'
import { useEffect, useMemo } from 'preact/hooks'
import { createFileBatch, type FileBatch, type FileDigest, hashBlob } from 'sparekey/as2'
import type { Address, Hex } from 'sparekey/chain'
import { Action } from '../page/Action.tsx'
import { Alert } from '../page/Alert.tsx'
import { Button } from '../page/Button.tsx'
import type { Dapp, Report } from '../page/dapp.ts'
import { describeError } from '../page/describeError.ts'
import { saveFile } from '../page/saveFile.ts'
import { visible } from '../page/text.ts'
import { ActivityBar } from './ActivityBar.tsx'
import { formatSize, proofsName } from './fileText.ts'
import { hashInWorker } from './hashInWorker.ts'
import { keepFile } from './keptFiles.ts'
import { Fact, SheetTitle } from './sheetParts.tsx'
import { signFile } from './signFile.ts'
import { zipProofs } from './zipProofs.ts'

/** Below this, starting a worker takes longer than the hashing. */
const workerFromBytes = 1_000_000

/** Several files, and the way to sign them with one record. */
export function BatchSheet({ dapp, files }: { dapp: Dapp; files: File[] }): VNode {
  const closed = useMemo(() => new AbortController(), [])
  const fraction = useSignal(0)
  const hashed = useSignal<FileDigest[]>()
  const made = useSignal<FileBatch>()
  const error = useSignal<string>()
  const transaction = useSignal<Hex>()
  const names = files.map(({ name }) => name)
  const totalBytes = files.reduce((sum, { size }) => sum + size, 0)

  async function prepare(): Promise<void> {
    const digests: FileDigest[] = []
    let doneBytes = 0
    function onProgress(bytes: number): void {
      fraction.value = (doneBytes + bytes) / (totalBytes || 1)
    }
    for (const file of files) {
      const hashing = (file.size < workerFromBytes ? hashBlob : hashInWorker)(file, {
        onProgress,
        signal: closed.signal,
      })
      digests.push(await hashing.catch((cause) => Promise.reject(new Error(`${file.name}: ${describeError(cause)}`))))
      doneBytes += file.size
    }
    hashed.value = digests
  }
  useEffect(() => {
    prepare().catch((failure: unknown) => {
      error.value = describeError(failure)
    })
    return () => closed.abort()
  }, [])

  async function save(batch: FileBatch): Promise<void> {
    const proofs = zipProofs(batch.proofs, names)
    saveFile(proofsName(batch.root), proofs)
    await keepFile(batch.root, { names, proofs })
  }

  async function sign(digests: FileDigest[], report: Report): Promise<void> {
    async function batchFor(certifier: Address): Promise<FileBatch> {
      if (made.value?.proofs[0]?.certifier === certifier) return made.value
      const fresh = await createFileBatch(digests, { chainId: dapp.network.chainId, certifier })
      // First, since a record whose proofs are lost with the tab shows nothing.
      await save(fresh)
      made.value = fresh
      return fresh
    }
    transaction.value = await signFile(dapp, batchFor, report, closed.signal)
  }

  const [digests, batch] = [hashed.value, made.value]
  const hashing =
    digests || error.value ? undefined : { text: 'Hashing the files in your browser', fraction: fraction.value }
  return (
    <section class="card sheet" aria-label="Batch">
      <div class="sheet-part">
        <SheetTitle name={`A batch of ${files.length} files`} detail={formatSize(totalBytes)} />
        {/* biome-ignore lint/a11y/noNoninteractiveTabindex: A list that scrolls must be in the keyboard's reach. */}
        <ol class="records batch-files" aria-label="Files in the batch" tabIndex={0}>
          {files.map(({ name, size }, index) => (
            <li key={index}>
              <bdi>{visible(name)}</bdi>
              <span class="quiet">{formatSize(size)}</span>
            </li>
          ))}
        </ol>
        {batch && <Fact name="Merkle root" value={batch.root.slice(2)} />}
      </div>
      <div class="sheet-part">
        {error.value && <Alert>{error.value}</Alert>}
        <ActivityBar activity={hashing} signed={transaction.value !== undefined} />
        {transaction.value && <Fact name="Transaction" value={transaction.value} />}
        <p class="quiet">
          One record covers them all; only your address, the root, the number of files and the time become public. Each
          file can be checked only beside its own proof, which names no other file. Unpack the download and keep it.
        </p>
        {digests && !transaction.value && (
          <Action primary work={(report) => sign(digests, report)}>
            {batch ? 'Sign' : 'Save the proofs and sign'} {files.length} files
          </Action>
        )}
        {batch && <Button onClick={() => save(batch)}>Save the proofs again</Button>}
      </div>
    </section>
  )
}
