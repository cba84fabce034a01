import { type ReadonlySignal, signal } from '@preact/signals'
import type { FileDigest } from 'sparekey/as2'
import { createNodeClient, type Hex, type Network } from 'sparekey/chain'
import { describeError } from '../page/describeError.ts'
import type { WalletChoice } from '../wallets/walletChoice.ts'
import { hashInWorker } from './hashInWorker.ts'
import { type Records, readRecords } from './readRecords.ts'
import { type SigningStep, signFile } from './signFile.ts'

export type Activity =
  { step: 'hashing'; bytesHashed: number } | { step: 'reading' } | { step: SigningStep; walletName: string }

/** One dropped file and all that is known of it. The next drop gets a new one, so late answers cannot mix. */
export interface FileCheck {
  file: File
  digest: ReadonlySignal<FileDigest | undefined>
  records: ReadonlySignal<Records | undefined>
  activity: ReadonlySignal<Activity | undefined>
  error: ReadonlySignal<string | undefined>
  /** The transaction of a signature made here. */
  transaction: ReadonlySignal<Hex | undefined>
  /** Reads the records that follow those shown, hashing the file first if that is still to do. */
  read(): Promise<void>
  sign(wallets: WalletChoice): Promise<void>
  stop(): void
}

/** @param onLateSignature Called if a signature is recorded after `stop`, since the file may be on show again. */
export function startFileCheck(file: File, network: Network, onLateSignature: () => void): FileCheck {
  const node = createNodeClient(network.nodeUrl)
  const stopped = new AbortController()
  const digest = signal<FileDigest>()
  const records = signal<Records>()
  const activity = signal<Activity>()
  const error = signal<string>()
  const transaction = signal<Hex>()

  async function runAlone(task: () => Promise<void>): Promise<void> {
    if (activity.value) return
    error.value = undefined
    try {
      await task()
    } catch (failure) {
      error.value = describeError(failure, network)
    } finally {
      activity.value = undefined
    }
  }

  async function hashAndRead(): Promise<void> {
    if (!digest.value) {
      const onProgress = (bytesHashed: number): void => {
        activity.value = { step: 'hashing', bytesHashed }
      }
      onProgress(0)
      digest.value = await hashInWorker(file, { onProgress, signal: stopped.signal })
    }
    activity.value = { step: 'reading' }
    records.value = await readRecords(node, digest.value, { earlier: records.value, signal: stopped.signal })
  }

  async function signAndReread(wallets: WalletChoice): Promise<void> {
    if (!digest.value) return
    const walletName = wallets.chosen.value?.info.name ?? 'a wallet'
    const onStep = (step: SigningStep): void => {
      activity.value = { step, walletName }
    }
    transaction.value = undefined
    transaction.value = await signFile(digest.value, { wallets, network, node, onStep, signal: stopped.signal })
    if (stopped.signal.aborted) return onLateSignature()
    try {
      records.value = await readRecords(node, digest.value, { signal: stopped.signal })
    } catch (failure) {
      // The old list is now known to be wrong.
      records.value = undefined
      throw failure
    }
  }

  const read = (): Promise<void> => runAlone(hashAndRead)
  void read()
  return {
    file,
    digest,
    records,
    activity,
    error,
    transaction,
    read,
    sign: (wallets) => runAlone(() => signAndReread(wallets)),
    stop: () => stopped.abort(),
  }
}
